/**
 * The planner, which chooses the operators for a checked query. Estimates affect only speed: every
 * plan returns the correct result on every graph.
 */
@NullMarked
package dev.sediment.query.cypher.internal.plan;

import org.jspecify.annotations.NullMarked;
