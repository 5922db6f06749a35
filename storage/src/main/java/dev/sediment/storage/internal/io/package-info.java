/**
 * Internal: file access, the layout of the store's folder, and the checksums that protect every
 * file.
 */
@NullMarked
package dev.sediment.storage.internal.io;

import org.jspecify.annotations.NullMarked;
