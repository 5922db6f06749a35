/**
 * The relational operators, which filter, project, aggregate and sort rows without matching
 * patterns.
 */
@NullMarked
package dev.sediment.query.cypher.internal.rows;

import org.jspecify.annotations.NullMarked;
