/** The HTTP API and the console. Start at {@link dev.sediment.query.http.QueryServer}. */
@NullMarked
package dev.sediment.query.http;

import org.jspecify.annotations.NullMarked;
