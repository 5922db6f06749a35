/**
 * The limits that apply to a query in any language: the {@link
 * dev.sediment.query.internal.limits.Deadline} that stops it when its time is up or its client has
 * disconnected, and the {@link dev.sediment.query.internal.limits.MemoryPool} that all running
 * queries share.
 */
@NullMarked
package dev.sediment.query.internal.limits;

import org.jspecify.annotations.NullMarked;
