/**
 * An embeddable property graph store. Start at {@link dev.sediment.storage.GraphStore}.
 *
 * <p>Packages under {@code internal} are not API and change without notice. Their comments use the
 * terms that {@code docs/architecture.md} defines, such as row, layer, run and part. In them, a
 * <em>record</em> is an entity or a relationship, and a <em>hold</em> is a reference count that
 * keeps files mapped.
 */
@NullMarked
package dev.sediment.storage;

import org.jspecify.annotations.NullMarked;
