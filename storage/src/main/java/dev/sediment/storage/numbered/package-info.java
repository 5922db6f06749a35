/**
 * Expert API for query engines: the graph with entities and relationships as numbers. Most programs
 * should use {@link dev.sediment.storage.Snapshot} instead.
 */
@NullMarked
package dev.sediment.storage.numbered;

import org.jspecify.annotations.NullMarked;
