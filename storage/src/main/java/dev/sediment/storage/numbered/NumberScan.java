package dev.sediment.storage.numbered;

/**
 * A cursor over the numbers of entities or relationships in a {@link NumberedGraph}. It must be
 * used by one thread at a time.
 */
@FunctionalInterface
public interface NumberScan {
  /** Returns the next number. After the last one, every call returns {@link NumberedGraph#NONE}. */
  int next();
}
