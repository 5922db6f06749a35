/**
 * What happens below HTTP requests: paths are kept as they were sent, large writes are split, and a
 * client that has disconnected is noticed.
 */
@NullMarked
package dev.sediment.query.http.internal.connection;

import org.jspecify.annotations.NullMarked;
