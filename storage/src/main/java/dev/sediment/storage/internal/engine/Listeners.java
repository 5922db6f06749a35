package dev.sediment.storage.internal.engine;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The listeners for one kind of event. One that throws is logged, and affects neither the store nor
 * the other listeners.
 */
public final class Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  private final Map<Object, Runnable> listeners = new ConcurrentHashMap<>();

  /** Adds a listener, and returns what removes it. */
  public Runnable subscribe(Runnable listener) {
    Object key = new Object();
    listeners.put(key, listener);
    return () -> listeners.remove(key);
  }

  void tell() {
    for (Runnable listener : listeners.values()) {
      try {
        listener.run();
      } catch (RuntimeException e) {
        LOG.warn("A listener of the store failed", e);
      }
    }
  }
}
