/**
 * Internal: tracks the records for which a topology index may be out of date, because newer layers
 * have rows for them.
 */
@NullMarked
package dev.sediment.storage.internal.delta;

import org.jspecify.annotations.NullMarked;
