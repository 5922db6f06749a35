/**
 * {@code /gremlin}: the protocol of TinkerPop's drivers over a WebSocket, and Gremlin Server's HTTP
 * form. Its queries share their limits with those of {@code /v1/gremlin}.
 */
@NullMarked
package dev.sediment.query.http.internal.drivers;

import org.jspecify.annotations.NullMarked;
