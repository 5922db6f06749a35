/** Detects gaps, truncated logs and recreated topics, any of which would make the graph wrong. */
@NullMarked
package dev.sediment.connect.internal.continuity;

import org.jspecify.annotations.NullMarked;
