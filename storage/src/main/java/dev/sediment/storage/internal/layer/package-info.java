/** Internal: rows, and the interface through which MemTables and segments both offer them. */
@NullMarked
package dev.sediment.storage.internal.layer;

import org.jspecify.annotations.NullMarked;
