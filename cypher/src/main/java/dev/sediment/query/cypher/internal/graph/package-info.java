/**
 * Presents a snapshot as nodes and edges. It reads the topology index once the store has built it,
 * and the records until then.
 */
@NullMarked
package dev.sediment.query.cypher.internal.graph;

import org.jspecify.annotations.NullMarked;
