/** Internal: RIDX files, which are derived from node segments. {@code IndexFile} has the layout. */
@NullMarked
package dev.sediment.storage.internal.index;

import org.jspecify.annotations.NullMarked;
