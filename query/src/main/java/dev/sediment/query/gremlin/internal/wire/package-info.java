/**
 * The messages of TinkerPop's driver protocol, in GraphBinary and GraphSON.
 *
 * <p>Results are written by TinkerPop's serializers. Requests are read here, because TinkerPop's
 * readers are not safe for untrusted input; CONTRIBUTING.md has the details.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.wire;

import org.jspecify.annotations.NullMarked;
