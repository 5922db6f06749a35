/** Takes a bounded sample of records from files or from a broker. */
@NullMarked
package dev.sediment.cli.suggest.sampling;

import org.jspecify.annotations.NullMarked;
