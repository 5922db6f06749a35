/**
 * Shared locations: storage in which several machines keep one store. Start at {@link
 * dev.sediment.storage.shared.SharedLocation}.
 */
@NullMarked
package dev.sediment.storage.shared;

import org.jspecify.annotations.NullMarked;
