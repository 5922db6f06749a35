/**
 * Internal: an open store. {@code WriteBuffer} applies writes and publishes each new {@code View}
 * to readers. {@code Head} advances the store to newer manifests, and {@code Flusher}, {@code
 * Compactor} and {@code Janitor} commit through it. {@code Engine} connects them, and {@code
 * Background} runs them on threads.
 */
@NullMarked
package dev.sediment.storage.internal.engine;

import org.jspecify.annotations.NullMarked;
