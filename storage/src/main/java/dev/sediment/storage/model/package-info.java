/** The values that go into a store and come out of it. All are immutable. */
@NullMarked
package dev.sediment.storage.model;

import org.jspecify.annotations.NullMarked;
