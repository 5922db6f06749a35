package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Warning;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A real store whose snapshots are counted, and whose entity scans can be slowed or broken. */
final class WatchedStore {
  final AtomicInteger openSnapshots = new AtomicInteger();
  final AtomicInteger counts = new AtomicInteger();
  final AtomicInteger waits = new AtomicInteger();

  /** How many threads are in {@link #stallUntil}. */
  final AtomicInteger stalled = new AtomicInteger();

  final GraphStore store;

  /** Runs before each entity of a scan. */
  volatile Runnable beforeEntity = () -> {};

  /** Runs when a snapshot has been taken. */
  volatile Runnable afterSnapshot = () -> {};

  /** Stands in for the warnings of the store. */
  volatile List<Warning> warnings = List.of();

  /** Runs before each call on a snapshot, with the name of the method. */
  volatile Consumer<String> beforeCall = name -> {};

  WatchedStore(GraphStore real) {
    store =
        (GraphStore)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {GraphStore.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("awaitApplied")) {
                    waits.incrementAndGet();
                  } else if (method.getName().equals("warnings")) {
                    return warnings;
                  }
                  Object result = invoke(real, method, arguments);
                  return result instanceof Snapshot snapshot ? watch(snapshot) : result;
                });
  }

  /** Makes scans block, as a very long one would, until the latch opens or they are interrupted. */
  void stallScansUntil(CountDownLatch latch) {
    beforeEntity = () -> stallUntil(latch);
  }

  void stallUntil(CountDownLatch latch) {
    stalled.incrementAndGet();
    try {
      latch.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } finally {
      stalled.decrementAndGet();
    }
  }

  private Object watch(Snapshot real) {
    openSnapshots.incrementAndGet();
    afterSnapshot.run();
    return Proxy.newProxyInstance(
        getClass().getClassLoader(),
        new Class<?>[] {Snapshot.class},
        (proxy, method, arguments) -> {
          beforeCall.accept(method.getName());
          Object result = invoke(real, method, arguments);
          switch (method.getName()) {
            case "close" -> openSnapshots.decrementAndGet();
            case "counts", "entityCount", "relationshipCount" -> counts.incrementAndGet();
            case "entities" -> result = ((Stream<?>) result).peek(entity -> beforeEntity.run());
            // Reads through the topology index could not be watched.
            case "numbered", "stableNumbered" -> result = Optional.empty();
            default -> {}
          }
          return result;
        });
  }

  private static Object invoke(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
