/** A task's offset in each of its partitions, its staged records, and their outcomes. */
@NullMarked
package dev.sediment.connect.internal.partition;

import org.jspecify.annotations.NullMarked;
