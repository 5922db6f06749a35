/** Internal: SGV2 segment files. {@code SegmentFile} has the layout. */
@NullMarked
package dev.sediment.storage.internal.segment;

import org.jspecify.annotations.NullMarked;
