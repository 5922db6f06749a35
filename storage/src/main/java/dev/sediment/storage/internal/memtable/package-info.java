/**
 * Internal: the MemTable. One thread appends, and any number read without a lock.
 *
 * <p>Nothing is ever overwritten, so a version of the table is just a count of rows: a reader
 * ignores rows at or above its count. The count reaches the reader through a volatile write, which
 * orders all earlier appends before it.
 */
@NullMarked
package dev.sediment.storage.internal.memtable;

import org.jspecify.annotations.NullMarked;
