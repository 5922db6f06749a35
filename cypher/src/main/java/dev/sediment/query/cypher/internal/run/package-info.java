/** Parses, plans and executes a query, for both the Java API and the HTTP API. */
@NullMarked
package dev.sediment.query.cypher.internal.run;

import org.jspecify.annotations.NullMarked;
