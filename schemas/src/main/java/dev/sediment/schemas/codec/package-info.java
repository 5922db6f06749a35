/**
 * Internal: the parts of the event codec that the connector and the command line build on. They may
 * change in any release.
 *
 * <p>Like the model's constructors, everything here rejects bad input with an {@link
 * IllegalArgumentException}. A <em>plain value</em> is null, a {@link String}, a {@link Boolean}, a
 * {@link JsonNumber}, a boxed integer or finite floating-point number, a {@link java.util.List} of
 * plain values, or a {@link java.util.Map} from strings to plain values.
 */
@NullMarked
package dev.sediment.schemas.codec;

import org.jspecify.annotations.NullMarked;
