/** Internal: file access, the folder layout, and the checksums that frame every file. */
@NullMarked
package dev.sediment.storage.internal.io;

import org.jspecify.annotations.NullMarked;
