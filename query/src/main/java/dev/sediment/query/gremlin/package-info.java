/**
 * Gremlin over a snapshot: {@link dev.sediment.query.gremlin.SnapshotGraph} for traversals written
 * in Java, and {@link dev.sediment.query.gremlin.GremlinRunner} for text from users.
 */
@NullMarked
package dev.sediment.query.gremlin;

import org.jspecify.annotations.NullMarked;
