package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.manifest.Manifest;

/**
 * Thrown when a write to a shared store needed a damaged segment and could not download it. Part of
 * the batch was already in the MemTable, so the MemTable was dropped, as it is when a writer is
 * fenced.
 */
public final class BatchAbandoned extends RuntimeException {
  private static final long serialVersionUID = 1;

  final long manifestVersion;

  BatchAbandoned(Manifest manifest, RuntimeException cause) {
    super(cause);
    manifestVersion = manifest.version();
  }
}
