package dev.sediment.query;

/** Thrown when a search needs more heap than {@link Traversal#withMemoryLimit} allows. */
public final class MemoryLimitException extends RuntimeException {
  private static final long serialVersionUID = 1;

  MemoryLimitException(long limit) {
    super(
        "The search needs more than "
            + limit
            + " bytes of memory; lower its depth, or follow fewer types or one direction");
  }
}
