/**
 * The messages of TinkerPop's driver protocol, in GraphBinary and GraphSON.
 *
 * <p>Results are written by TinkerPop's serializers. Requests are read here, because TinkerPop's
 * readers trust the sender: they load any class that a message names, allocate any length that it
 * claims, compile its regular expressions and recurse without bound.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.wire;

import org.jspecify.annotations.NullMarked;
