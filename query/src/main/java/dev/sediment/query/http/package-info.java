/**
 * The HTTP API and the console. The entry point is {@link dev.sediment.query.http.QueryServer},
 * which {@link dev.sediment.query.http.QueryOptions} configures.
 */
@NullMarked
package dev.sediment.query.http;

import org.jspecify.annotations.NullMarked;
