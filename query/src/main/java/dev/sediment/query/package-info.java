/** Searches over a snapshot. Start at {@link dev.sediment.query.Traversal}. */
@NullMarked
package dev.sediment.query;

import org.jspecify.annotations.NullMarked;
