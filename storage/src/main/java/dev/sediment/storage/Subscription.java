package dev.sediment.storage;

/** The registration of a listener with a store. Close it to remove the listener. */
@FunctionalInterface
public interface Subscription extends AutoCloseable {
  /** Removes the listener. A call to it that has already begun may still finish. */
  @Override
  void close();
}
