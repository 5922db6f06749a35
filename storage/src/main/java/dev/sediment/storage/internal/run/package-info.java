/**
 * Internal: the life cycle of segment and index files, from writing them until their last reader is
 * done.
 */
@NullMarked
package dev.sediment.storage.internal.run;

import org.jspecify.annotations.NullMarked;
