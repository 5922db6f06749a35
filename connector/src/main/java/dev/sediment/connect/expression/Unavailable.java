package dev.sediment.connect.expression;

/**
 * The value that an expression sees instead of Debezium's placeholder. It can be put into a list or
 * a map. Any other use of it ends the evaluation.
 */
record Unavailable(Object placeholder) {}
