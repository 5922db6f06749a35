package dev.sediment.benchmarks.embedded;

import dev.sediment.benchmarks.graph.Agreement;
import dev.sediment.benchmarks.harness.Folders;
import dev.sediment.benchmarks.harness.Samples;
import dev.sediment.benchmarks.harness.Session;
import dev.sediment.benchmarks.harness.TableRow;
import dev.sediment.benchmarks.harness.Unit;
import dev.sediment.query.cypher.Cypher;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.shared.SharedLocation;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sizes that docs/sizing.md reports, for a graph of orders at two scales. A segment stores
 * equal strings once, so every id, name and set of properties here is distinct, and has a fixed
 * length. A figure in MB for a million records is also the bytes for each.
 */
public final class SizeSuite {
  private static final int LINKS_PER_ORDER = 3;
  private static final int ORDERS_PER_BATCH = 500;
  private static final int BATCHES_PER_HEAP_SAMPLE = 20;
  private static final Partition TOPIC = new Partition("orders", 0);
  private static final StoreOptions OPTIONS =
      StoreOptions.DEFAULTS.withIndexedProperties(Set.of("total"));

  private final Session session;
  private final int orders;
  private final int links;
  private long mostDisk;
  private long mostHeap;

  private SizeSuite(Session session, int orders) {
    this.session = session;
    this.orders = orders;
    links = orders * LINKS_PER_ORDER;
  }

  /** Measures at a fifth of the usual number of entities, and at ten times that. */
  public static void run(Session session) {
    for (double multiple : List.of(0.2, 2.0)) {
      SizeSuite suite = new SizeSuite(session, session.settings().workload(multiple).entities());
      suite.measureEvents();
      suite.measureGivenIds();
      suite.measureViews();
    }
  }

  private void measureEvents() {
    Path folder = session.newFolder("events");
    try (GraphStore store = GraphStore.open(folder, OPTIONS)) {
      load(store, this::upsert);
      reportEach("entity segments", bytes(folder, ".nodes.seg"), orders);
      reportEach("equality indexes", bytes(folder, ".idx"), orders);
      reportEach("relationship segments", bytes(folder, ".edges.seg"), links);
      report("all segments", bytes(folder, ".seg"));
      report("the compacted store", bytes(folder, ""));
      measureSharedLocation(folder);

      for (int rewrite = 0; rewrite < 2; rewrite++) {
        write(store, this::upsert, batch -> samplePeaks(folder, batch));
      }
      store.flush();
      // The snapshot keeps the old files until the new ones are complete, as at the peak.
      try (Snapshot before = store.snapshot()) {
        store.compact();
        samplePeaks(folder, 0);
        Agreement.require("the orders", (long) orders, before.counts().entities());
      }
      report("most disk while every record is rewritten twice", mostDisk);
      report("most live heap meanwhile", mostHeap);
      measureQueryIndexes(store);
    }
    Folders.delete(folder);
  }

  private void measureSharedLocation(Path store) {
    Path shared = session.newFolder("shared");
    StoreTools.share(store, SharedLocation.inFolder(shared));
    report("the shared location", Folders.size(shared));
    Folders.delete(shared);
  }

  private void measureQueryIndexes(GraphStore store) {
    awaitIndexes(store);
    report("topology index", store.indexStats().topologyBytes());
    long numbers = addColumn(store, "MATCH (o) RETURN sum(o.total)");
    reportEach("a column of numbers", numbers, orders);
    reportEach("a column of texts", addColumn(store, "MATCH (o) RETURN max(o.note)"), orders);
    report("live heap at rest, with those indexes", liveHeap());
  }

  private void measureGivenIds() {
    Path folder = session.newFolder("given-ids");
    try (GraphStore store = GraphStore.open(folder, OPTIONS)) {
      load(
          store,
          (batch, number) -> {
            batch.upsert(order(number));
            linksOf(number).forEach(link -> batch.upsert(link(link).withId(text("link:", link))));
          });
      reportEach("relationship segments with given ids", bytes(folder, ".edges.seg"), links);
      awaitIndexes(store);
      report("topology index with given ids", store.indexStats().topologyBytes());
    }
    Folders.delete(folder);
  }

  private void measureViews() {
    Path folder = session.newFolder("views");
    try (GraphStore store = GraphStore.open(folder, OPTIONS)) {
      load(
          store,
          (batch, number) -> {
            batch.update(row("order", number, Stream.of(Contribution.of(order(number)))));
            batch.update(
                row("links", number, linksOf(number).mapToObj(i -> Contribution.of(link(i)))));
          });
      reportEach("entity segments of a view", bytes(folder, ".nodes.seg"), orders);
      reportEach("relationship segments of a view", bytes(folder, ".edges.seg"), links);
      reportEach("ledger segments", bytes(folder, ".ledger"), orders);
      reportEach("equality indexes with the ledger's", bytes(folder, ".idx"), orders);
    }
    Folders.delete(folder);
  }

  private void upsert(WriteBatch.Builder batch, int number) {
    batch.upsert(order(number));
    linksOf(number).forEach(link -> batch.upsert(link(link)));
  }

  /** Its id and its name take 16 bytes each, and its properties 68. */
  private Entity order(int number) {
    String json =
        "{\"total\":%s,\"status\":\"paid\",\"note\":\"%s\"}"
            .formatted(100_000 + number % 900_000, note(number));
    return Entity.of(text("order:", number), "order")
        .withName(text("Order ", number))
        .withProperties(PropertyMap.parse(json));
  }

  /** Its properties take 50 bytes. Its type differs from those of its order's other links. */
  private Relationship link(int number) {
    int to = random(number).nextInt(orders);
    String json = "{\"quantity\":%s,\"note\":\"%s\"}".formatted(1 + number % 9, note(-1 - number));
    return Relationship.of(
            text("order:", number / LINKS_PER_ORDER),
            "LINK_" + number % LINKS_PER_ORDER,
            text("order:", to))
        .withProperties(PropertyMap.parse(json));
  }

  /** Returns 26 bytes, of which 16 are random. */
  private String note(int number) {
    return "reference " + Long.toHexString(random(number).nextLong() | Long.MIN_VALUE);
  }

  private SplittableRandom random(int number) {
    return new SplittableRandom((session.settings().seed() << 32) + number);
  }

  private static IntStream linksOf(int order) {
    return IntStream.range(order * LINKS_PER_ORDER, (order + 1) * LINKS_PER_ORDER);
  }

  private static String text(String prefix, int number) {
    return prefix + (1_000_000_000L + number);
  }

  private static RowUpdate row(String mapping, int number, Stream<Contribution> yields) {
    return new RowUpdate(
        mapping, TOPIC, text("", number), null, RowUpdate.Effect.REPLACE, yields.toList());
  }

  private void load(GraphStore store, ObjIntConsumer<WriteBatch.Builder> order) {
    write(store, order, batch -> {});
    store.compact();
    try (Snapshot graph = store.snapshot()) {
      Agreement.require("the links", (long) links, graph.counts().relationships());
    }
  }

  private void write(
      GraphStore store, ObjIntConsumer<WriteBatch.Builder> order, IntConsumer afterBatch) {
    for (int first = 0; first < orders; first += ORDERS_PER_BATCH) {
      WriteBatch.Builder batch = WriteBatch.builder();
      IntStream.range(first, Math.min(orders, first + ORDERS_PER_BATCH))
          .forEach(number -> order.accept(batch, number));
      store.write(batch.build());
      afterBatch.accept(first / ORDERS_PER_BATCH);
    }
  }

  private void samplePeaks(Path folder, int batch) {
    mostDisk = Math.max(mostDisk, bytes(folder, ""));
    if (batch % BATCHES_PER_HEAP_SAMPLE == 0) {
      mostHeap = Math.max(mostHeap, liveHeap());
    }
  }

  /** Runs a query that reads one property, and returns the size of the column built for it. */
  private static long addColumn(GraphStore store, String query) {
    long before = store.indexStats().columnBytes();
    try (Snapshot graph = store.snapshot()) {
      Agreement.require(query, 1, Cypher.on(graph).run(query, Map.of()).rows().toList().size());
    }
    awaitIndexes(store);
    return store.indexStats().columnBytes() - before;
  }

  private static void awaitIndexes(GraphStore store) {
    if (!store.awaitIndexes(Duration.ofHours(1))) {
      throw new IllegalStateException("The store built no index: " + store.warnings());
    }
  }

  private static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long bytes(Path folder, String suffix) {
    return bytes(folder.toFile(), suffix);
  }

  /** Unlike {@link Folders#size}, this allows files to vanish while it counts. */
  private static long bytes(File file, String suffix) {
    File @Nullable [] children = file.listFiles();
    if (children == null) {
      return file.getName().endsWith(suffix) ? file.length() : 0;
    }
    return Stream.of(children).mapToLong(child -> bytes(child, suffix)).sum();
  }

  private void reportEach(String what, long bytes, int records) {
    report(what + ", per million", bytes * 1_000_000 / records);
  }

  private void report(String what, long bytes) {
    String measure = String.format(Locale.ROOT, "%,d orders: %s", orders, what);
    session.report(new TableRow(measure, Unit.BYTES, Samples.of((double) bytes)));
  }
}
