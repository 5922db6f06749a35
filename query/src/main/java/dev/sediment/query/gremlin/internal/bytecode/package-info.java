/**
 * Traversals as drivers send them, held as inert data and written out as Gremlin text. Nothing here
 * builds a step, so bytecode meets the same parser, list of steps and guards as any text.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.bytecode;

import org.jspecify.annotations.NullMarked;
