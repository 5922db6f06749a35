/**
 * Internal: the manifest, which is the content of a commit. {@code ManifestFormat} has its layout
 * on disk.
 */
@NullMarked
package dev.sediment.storage.internal.manifest;

import org.jspecify.annotations.NullMarked;
