/** Locations that hold one store for several writers. */
@NullMarked
package dev.sediment.storage.shared;

import org.jspecify.annotations.NullMarked;
