/** Internal: rows, and the interfaces through which both MemTables and segments are read. */
@NullMarked
package dev.sediment.storage.internal.layer;

import org.jspecify.annotations.NullMarked;
