/** The values that are written to a store and read from it. All are immutable. */
@NullMarked
package dev.sediment.storage.model;

import org.jspecify.annotations.NullMarked;
