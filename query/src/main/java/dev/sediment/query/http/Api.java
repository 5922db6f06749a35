package dev.sediment.query.http;

import dev.sediment.query.http.internal.connection.DisconnectWatch;
import dev.sediment.query.http.internal.drivers.DriverEndpoint;
import dev.sediment.query.http.internal.drivers.DriverQueries;
import dev.sediment.query.http.internal.drivers.DriverRoutes;
import dev.sediment.query.http.internal.exchange.AccessPolicy;
import dev.sediment.query.http.internal.exchange.ApiHandler;
import dev.sediment.query.http.internal.exchange.CorsPolicy;
import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.paging.PageCursors;
import dev.sediment.query.http.internal.paging.Pager;
import dev.sediment.query.http.internal.reads.Admission;
import dev.sediment.query.http.internal.reads.Pins;
import dev.sediment.query.http.internal.reads.Reads;
import dev.sediment.query.http.internal.reads.Retention;
import dev.sediment.query.http.internal.routes.Assets;
import dev.sediment.query.http.internal.routes.CypherRoute;
import dev.sediment.query.http.internal.routes.GraphRoutes;
import dev.sediment.query.http.internal.routes.GremlinRoute;
import dev.sediment.query.http.internal.routes.QueryLanguage;
import dev.sediment.query.http.internal.routes.SnapshotRoutes;
import dev.sediment.query.http.internal.routes.StoreRoutes;
import dev.sediment.query.http.internal.routes.StoreStatus;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.storage.GraphStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.eclipse.jetty.server.Handler;

/** The routes over one store, and the state that they share. */
final class Api implements AutoCloseable {

  private static final long SWEEP_MILLIS = 200;

  private final Pins pins;
  private final PageCursors cursors;
  private final MemoryPool memory;
  private final Retention retention;
  private final Admission admission;
  private final List<Route> routes = new ArrayList<>();
  private final DriverEndpoint handler;
  private final Housekeeper housekeeper = new Housekeeper();

  Api(GraphStore store, QueryOptions options, LongSupplier nanoClock) {
    QueryLimits limits = options.limits();
    ServerHooks hooks = options.hooks();
    pins = new Pins(limits.snapshots());
    cursors = new PageCursors(limits.cursors(), limits.cursorLife());
    memory = new MemoryPool(limits.memoryBytes(), cursors::dropPausedReader);
    retention = new Retention(store, List.of(pins, cursors), limits.retainedBytes(), housekeeper);
    admission = new Admission(limits.concurrentQueries(), limits.timeout());
    AccessPolicy policy = accessPolicy(options);
    StoreStatus status =
        new StoreStatus(
            store,
            hooks::notReadyReason,
            hooks::lag,
            hooks::records,
            hooks::recordsByMapping,
            hooks::warnings);
    DisconnectWatch disconnects = new DisconnectWatch();
    Reads reads = new Reads(store, pins, retention, admission, disconnects);
    Pager pager =
        new Pager(reads, cursors, memory, limits.resultBytes(), limits.timeout(), nanoClock);
    StoreMetrics storeMetrics = new StoreMetrics(store, status);
    Metrics metrics = new Metrics(hooks, () -> samples(storeMetrics));
    QueryLanguage.Shared shared =
        new QueryLanguage.Shared(
            reads, admission, memory, limits.bodyBytes(), limits.resultBytes());
    QueryLanguage gremlin = QueryLanguage.gremlin(shared);
    DriverQueries drivers = new DriverQueries(gremlin, limits.timeout());

    routes.addAll(GraphRoutes.of(shared, pager));
    routes.add(CypherRoute.of(QueryLanguage.cypher(shared)));
    routes.add(GremlinRoute.of(gremlin));
    routes.addAll(DriverRoutes.of(drivers));
    routes.addAll(SnapshotRoutes.of(reads, pins, limits.snapshotLife()));
    routes.addAll(StoreRoutes.of(store, status, reads, admission, policy));
    routes.add(metrics.route());
    routes.addAll(Assets.routes());
    handler = new DriverEndpoint(drivers, policy, metrics::observe, nanoClock);
    handler.setHandler(new ApiHandler(routes, policy, memory, metrics::observe));

    housekeeper.repeat(disconnects::poll, SWEEP_MILLIS);
    housekeeper.repeat(handler::closeLateConnections, SWEEP_MILLIS);
    housekeeper.repeat(pins::releaseExpired, SWEEP_MILLIS);
    housekeeper.repeat(cursors::releaseExpired, SWEEP_MILLIS);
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
    retention.close();
    housekeeper.close();
    pins.close();
    cursors.close();
  }

  private static AccessPolicy accessPolicy(QueryOptions options) {
    List<String> hostNames = new ArrayList<>(options.allowedHosts());
    hostNames.add(options.host());
    return new AccessPolicy(
        options.token(), options.anonymous(), hostNames, new CorsPolicy(options.corsOrigins()));
  }

  private List<Metric> samples(StoreMetrics storeMetrics) {
    List<Metric> samples = new ArrayList<>(storeMetrics.samples());
    Collections.addAll(
        samples,
        Metric.gauge("sediment_running_queries", "Queries running.", admission.runningQueries()),
        Metric.gauge("sediment_pinned_snapshots", "Pinned snapshots.", pins.inUse().size()),
        Metric.gauge(
            "sediment_driver_connections",
            "Open WebSockets of Gremlin drivers.",
            handler.connections()),
        Metric.gauge("sediment_cursors", "Open cursors.", cursors.size()),
        Metric.gauge(
            "sediment_query_memory_bytes",
            "Heap that queries, answers and paused lists hold.",
            (double) memory.used()),
        Metric.gauge(
            "sediment_retained_memtable_bytes",
            "Flushed MemTables that pins, cursors and queries keep on the heap.",
            (double) retention.retainedBytes()));
    return samples;
  }
}
