/** The routes of the HTTP API: their parameters, reads and responses. */
@NullMarked
package dev.sediment.query.http.internal.routes;

import org.jspecify.annotations.NullMarked;
