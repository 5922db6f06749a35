/** Finds what identifies the rows of a table, and which of their fields refer to other tables. */
@NullMarked
package dev.sediment.cli.suggest.tables;

import org.jspecify.annotations.NullMarked;
