/**
 * Connection-level adjustments to Jetty: preserving request paths exactly, splitting large writes,
 * and detecting clients that have disconnected.
 */
@NullMarked
package dev.sediment.query.http.internal.connection;

import org.jspecify.annotations.NullMarked;
