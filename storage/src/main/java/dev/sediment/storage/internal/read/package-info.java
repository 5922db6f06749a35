/**
 * Internal: reads many layers as one graph. A record's newest row wins, and patches are folded onto
 * older rows.
 */
@NullMarked
package dev.sediment.storage.internal.read;

import org.jspecify.annotations.NullMarked;
