/**
 * Internal: equality indexes, which are RIDX files derived from node segments. {@code IndexFile}
 * has the layout.
 */
@NullMarked
package dev.sediment.storage.internal.index;

import org.jspecify.annotations.NullMarked;
