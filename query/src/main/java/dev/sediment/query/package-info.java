/**
 * Breadth-first search and shortest paths on a snapshot. The entry point is {@link
 * dev.sediment.query.Traversal}.
 */
@NullMarked
package dev.sediment.query;

import org.jspecify.annotations.NullMarked;
