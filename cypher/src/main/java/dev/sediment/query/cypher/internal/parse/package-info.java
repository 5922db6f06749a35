/**
 * Parses a query and checks its semantics. The library's parser accepts all of Neo4j's syntax, so
 * this package rejects each unsupported feature with an error that names it.
 */
@NullMarked
package dev.sediment.query.cypher.internal.parse;

import org.jspecify.annotations.NullMarked;
