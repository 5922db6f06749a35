/**
 * Traversal strategies that rewrite TinkerPop's plans to use the store's indexes and counts, or to
 * need less memory.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.strategy;

import org.jspecify.annotations.NullMarked;
