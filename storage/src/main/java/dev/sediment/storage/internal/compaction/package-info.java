/** Internal: which runs to merge, and the merge itself. A flush is a merge of one MemTable. */
@NullMarked
package dev.sediment.storage.internal.compaction;

import org.jspecify.annotations.NullMarked;
