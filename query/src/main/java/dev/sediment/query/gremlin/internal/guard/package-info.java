/**
 * Guards: checks that are inserted into a TinkerPop plan to enforce the query's limits on time and
 * memory.
 */
@NullMarked
package dev.sediment.query.gremlin.internal.guard;

import org.jspecify.annotations.NullMarked;
