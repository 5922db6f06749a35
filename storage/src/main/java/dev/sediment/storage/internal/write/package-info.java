/**
 * Internal: turns changes and row updates into MemTable rows. Upserts and deletes only append.
 * Patches are checked against the size limit here, and are folded into one row before a record has
 * too many of them.
 */
@NullMarked
package dev.sediment.storage.internal.write;

import org.jspecify.annotations.NullMarked;
