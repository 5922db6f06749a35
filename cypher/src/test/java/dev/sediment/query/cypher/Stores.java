package dev.sediment.query.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.StoreOptions;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Stores and snapshots for tests. */
public final class Stores {
  /** Nothing flushes or compacts unless a test says so. */
  public static final StoreOptions MANUAL =
      StoreOptions.DEFAULTS.withFlushInterval(Duration.ofDays(1)).withCompactionThreshold(1000);

  private Stores() {}

  /** Takes a snapshot that has the topology index. */
  public static Snapshot indexed(GraphStore store) {
    assertThat(store.awaitIndexes(Duration.ofMinutes(1))).isTrue();
    Snapshot snapshot = store.snapshot();
    assertThat(snapshot.numbered()).isPresent();
    return snapshot;
  }

  /** Returns the same graph, as it is while a store has no topology index. */
  public static Snapshot withoutIndex(Snapshot snapshot) {
    return intercept(snapshot, method -> method.equals("numbered"));
  }

  /**
   * Returns the same graph, whose topology index is there only once it has been asked for twice.
   */
  static Snapshot indexedLate(Snapshot snapshot) {
    AtomicInteger asked = new AtomicInteger();
    return intercept(snapshot, method -> method.equals("numbered") && asked.incrementAndGet() <= 2);
  }

  /** Returns the same graph, and reports the name of each method that is called on it. */
  static Snapshot watched(Snapshot snapshot, Consumer<String> listener) {
    return intercept(
        snapshot,
        method -> {
          listener.accept(method);
          return false;
        });
  }

  private static Snapshot intercept(Snapshot snapshot, Predicate<String> answersEmpty) {
    return (Snapshot)
        Proxy.newProxyInstance(
            Snapshot.class.getClassLoader(),
            new Class<?>[] {Snapshot.class},
            (proxy, method, arguments) -> {
              try {
                return answersEmpty.test(method.getName())
                    ? Optional.empty()
                    : method.invoke(snapshot, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  public static List<List<Object>> rows(Snapshot snapshot, String text) {
    return rows(snapshot, text, Map.of());
  }

  public static List<List<Object>> rows(Snapshot snapshot, String text, Map<String, ?> parameters) {
    try (CypherResult result = Cypher.on(snapshot).run(text, parameters)) {
      return result.rows().toList();
    }
  }
}
