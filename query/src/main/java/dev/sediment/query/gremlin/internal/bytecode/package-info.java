/**
 * Represents a driver's traversal (bytecode) as plain data, and translates it to Gremlin text.
 * Nothing here builds a step, so bytecode passes through the same parser, allow list and limit
 * checks as any other text.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.bytecode;

import org.jspecify.annotations.NullMarked;
