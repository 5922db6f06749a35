/** Internal: applies patches to a record's properties, working directly on the JSON bytes. */
@NullMarked
package dev.sediment.storage.internal.patch;

import org.jspecify.annotations.NullMarked;
