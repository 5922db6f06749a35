/**
 * An embeddable property graph store. Start at {@link dev.sediment.storage.GraphStore}.
 *
 * <p>Packages under {@code internal} are not API and change without notice.
 */
@NullMarked
package dev.sediment.storage;

import org.jspecify.annotations.NullMarked;
