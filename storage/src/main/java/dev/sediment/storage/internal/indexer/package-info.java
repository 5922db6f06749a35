/**
 * Internal: decides when a store needs a topology index and columns, and builds them in the
 * background.
 */
@NullMarked
package dev.sediment.storage.internal.indexer;

import org.jspecify.annotations.NullMarked;
