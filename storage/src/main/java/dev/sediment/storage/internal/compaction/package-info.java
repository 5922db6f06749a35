/**
 * Internal: the policy that chooses which runs to merge, and the merge itself. A flush uses the
 * same merge, with one MemTable as its input.
 */
@NullMarked
package dev.sediment.storage.internal.compaction;

import org.jspecify.annotations.NullMarked;
