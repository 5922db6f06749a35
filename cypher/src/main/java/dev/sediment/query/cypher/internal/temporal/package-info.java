/** Construction, parsing and arithmetic of dates, times and durations. */
@NullMarked
package dev.sediment.query.cypher.internal.temporal;

import org.jspecify.annotations.NullMarked;
