/**
 * The syntax tree of a query after semantic checks: variables are resolved to slots, and shorthands
 * are expanded. The tree does not fix an order of execution, and does not depend on a graph.
 */
@NullMarked
package dev.sediment.query.cypher.internal.tree;

import org.jspecify.annotations.NullMarked;
