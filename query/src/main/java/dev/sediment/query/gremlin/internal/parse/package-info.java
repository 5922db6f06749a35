/**
 * Turns Gremlin text into a traversal: parses it, rejects anything but reads, and binds its
 * parameters.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.parse;

import org.jspecify.annotations.NullMarked;
