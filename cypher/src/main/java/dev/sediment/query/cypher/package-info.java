/**
 * A read-only subset of openCypher. The entry point is {@link dev.sediment.query.cypher.Cypher}.
 */
@NullMarked
package dev.sediment.query.cypher;

import org.jspecify.annotations.NullMarked;
