package dev.sediment.query.cypher.internal.eval;

import java.util.SortedMap;

/**
 * The operators that execute a query. A plan refers to no state and no graph, so concurrent
 * executions can share it.
 *
 * @param subqueries the pipeline of each subquery in an expression, by its number
 * @param slots how many a run needs
 */
public record Plan(Pipeline main, SortedMap<Integer, Pipeline> subqueries, int slots) {}
