/** Finds the rows in a topic's records, and the fields that those rows have. */
@NullMarked
package dev.sediment.cli.suggest.rows;

import org.jspecify.annotations.NullMarked;
