/** Internal: what a commit says. {@code ManifestFormat} has the layout. */
@NullMarked
package dev.sediment.storage.internal.manifest;

import org.jspecify.annotations.NullMarked;
