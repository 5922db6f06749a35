package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.Handler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes over one store, and the state that they share. */
final class Api implements AutoCloseable {
  private static final Logger LOGGER = LoggerFactory.getLogger(Api.class);
  private static final long WATCH_MILLIS = 50;
  private static final long SWEEP_MILLIS = 200;

  private final Pins pins;
  private final Cursors cursors;
  private final MemoryPool memory;
  private final Retention retention;
  private final Admission admission;
  private final List<Route> routes = new ArrayList<>();
  private final Handler handler;
  private final ScheduledExecutorService janitor;

  Api(GraphStore store, QueryOptions options) {
    QueryLimits limits = options.limits();
    ServerHooks hooks = options.hooks();
    Watchdog watchdog = new Watchdog(limits.timeout());
    pins = new Pins(limits.snapshots());
    cursors = new Cursors(limits.cursors(), limits.cursorLife());
    memory = new MemoryPool(limits.memoryBytes(), cursors::dropPausedReader);
    MemTables memTables = new MemTables(store);
    retention = new Retention(pins, cursors, memTables, limits.retainedBytes());
    admission = new Admission(limits, watchdog);
    Guard guard = new Guard(options);
    Reads reads = new Reads(store, pins, memTables, admission);
    Pager pager = new Pager(reads, cursors, memory, limits);
    Metrics metrics = new Metrics(hooks, () -> samples(store, hooks));

    routes.addAll(EntityRoutes.of(reads, pager));
    routes.addAll(RelationshipRoutes.of(reads, pager));
    routes.addAll(TraversalRoutes.of(reads, pager, memory, limits));
    routes.add(GremlinRoute.of(reads, admission, memory, limits));
    routes.addAll(SnapshotRoutes.of(reads, pins, limits.snapshotLife()));
    routes.addAll(StoreRoutes.of(store, hooks, reads, admission, guard));
    routes.add(metrics.route());
    routes.addAll(Assets.routes());
    handler = new ApiHandler(routes, guard, memory, metrics);

    janitor =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "sediment-http-janitor");
              thread.setDaemon(true);
              return thread;
            });
    repeat(watchdog::interruptOverdue, WATCH_MILLIS);
    repeat(memTables::observe, WATCH_MILLIS);
    repeat(retention::enforce, SWEEP_MILLIS);
  }

  Handler handler() {
    return handler;
  }

  List<Route> routes() {
    return routes;
  }

  int threads() {
    return admission.threads();
  }

  @Override
  public void close() {
    janitor.shutdownNow();
    pins.close();
    cursors.close();
  }

  /** Goes on after a failure, which would otherwise end the limits without a word. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void repeat(Runnable chore, long millis) {
    janitor.scheduleWithFixedDelay(
        () -> {
          try {
            chore.run();
          } catch (RuntimeException | OutOfMemoryError e) {
            LOGGER.error("Could not enforce the query limits", e);
          }
        },
        millis,
        millis,
        TimeUnit.MILLISECONDS);
  }

  private List<Metric> samples(GraphStore store, ServerHooks hooks) {
    List<Metric> samples = new ArrayList<>(StoreMetrics.of(store, hooks));
    Collections.addAll(
        samples,
        Metric.gauge("sediment_running_queries", "Queries running.", admission.runningQueries()),
        Metric.gauge("sediment_pinned_snapshots", "Pinned snapshots.", pins.all().size()),
        Metric.gauge("sediment_cursors", "Open cursors.", cursors.size()),
        Metric.gauge(
            "sediment_query_memory_bytes",
            "Heap that queries, answers and paused lists hold.",
            (double) memory.used()),
        Metric.gauge(
            "sediment_retained_memtable_bytes",
            "Flushed MemTables that pins and cursors keep on the heap.",
            (double) retention.retainedBytes()));
    return samples;
  }
}
