/** What a store throws. Invalid arguments are plain {@link IllegalArgumentException}s. */
@NullMarked
package dev.sediment.storage.error;

import org.jspecify.annotations.NullMarked;
