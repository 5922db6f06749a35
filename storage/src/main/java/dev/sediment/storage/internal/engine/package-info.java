/**
 * Internal: a running store. {@code WriteBuffer} takes writes and publishes views, {@code Head}
 * moves it from manifest to manifest, and {@code Flusher}, {@code Compactor} and {@code Janitor}
 * commit through that. {@code Engine} wires them up, and {@code Background} gives them threads.
 */
@NullMarked
package dev.sediment.storage.internal.engine;

import org.jspecify.annotations.NullMarked;
