/**
 * Mappings, which turn the rows of any topic into changes to the graph. The code works on <i>plain
 * values</i>: the maps, lists, text, numbers, booleans and nulls of JSON, which are the same for
 * every converter. It throws an {@link IllegalArgumentException} for a bad record. Internal: it may
 * change in any release.
 */
@NullMarked
package dev.sediment.connect.mapping;

import org.jspecify.annotations.NullMarked;
