package dev.sediment.benchmarks.micro;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Snapshots and publishes, with an empty MemTable and with a full one. Publishing fills it, so each
 * iteration has a new store and a fixed number of calls.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@SuppressWarnings("NullAway.Init")
public class MemTableBenchmark extends Fixture {
  static final String EMPTY = "0";

  /** The default flush size. */
  static final String FULL = "67108864";

  private static final int SNAPSHOTS = 1_000_000;
  private static final int PUBLISHES = 10_000;
  private static final int WARM_UP_STORES = 30;

  /** What the MemTable holds when an iteration begins. */
  @Param({EMPTY, FULL})
  public long bytes;

  private List<WriteBatch> batches;
  private GraphStore store;

  /** Makes batches of one change, which show a fixed cost best, and has their path compiled. */
  @Setup
  public void prepare() throws IOException {
    batches =
        workload().newcomers(PUBLISHES).stream()
            .map(change -> WriteBatch.builder().add(change).build())
            .toList();
    for (int i = 0; i < WARM_UP_STORES; i++) {
      store = GraphStore.open(newFolder(), IDLE);
      publish();
      close();
    }
  }

  /** Opens a store and fills its MemTable. */
  @Setup(Level.Iteration)
  public void open() throws IOException {
    store = GraphStore.open(newFolder(), IDLE);
    Iterator<Change> filling = workload().load().iterator();
    while (store.stats().memTable().bytes() < bytes) {
      store.write(WriteBatch.builder().add(filling.next()).build());
    }
    System.gc(); // Or the full case would pay for collecting what the filling left.
  }

  /** Takes and closes snapshots. */
  @Benchmark
  @OperationsPerInvocation(SNAPSHOTS)
  public void snapshot(Blackhole out) {
    for (int i = 0; i < SNAPSHOTS; i++) {
      try (Snapshot snapshot = store.snapshot()) {
        out.consume(snapshot);
      }
    }
  }

  /** Publishes batches. */
  @Benchmark
  @OperationsPerInvocation(PUBLISHES)
  public void publish() {
    batches.forEach(store::write);
  }

  /** Drops the store. */
  @TearDown(Level.Iteration)
  public void close() {
    store.abort();
  }
}
