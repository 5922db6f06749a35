/**
 * The exceptions that a store throws, all unchecked. An invalid argument is a plain {@link
 * IllegalArgumentException}.
 */
@NullMarked
package dev.sediment.storage.error;

import org.jspecify.annotations.NullMarked;
