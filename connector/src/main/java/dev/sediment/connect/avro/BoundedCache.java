package dev.sediment.connect.avro;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Remembers up to a number of values, and starts afresh when it is full. Reads take no lock. */
final class BoundedCache<K, V> {
  private final Map<K, V> values = new ConcurrentHashMap<>();
  private final int capacity;

  BoundedCache(int capacity) {
    this.capacity = capacity;
  }

  /** Loading may wait for long, so it happens outside the map's locks. */
  V get(K key, Function<K, V> load) {
    V value = values.get(key);
    if (value == null) {
      value = load.apply(key);
      if (values.size() >= capacity) {
        values.clear();
      }
      values.put(key, value);
    }
    return value;
  }
}
