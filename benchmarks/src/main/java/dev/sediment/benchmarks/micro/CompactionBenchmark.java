package dev.sediment.benchmarks.micro;

import dev.sediment.benchmarks.graph.Agreement;
import dev.sediment.benchmarks.graph.Graph;
import dev.sediment.benchmarks.graph.SedimentGraph;
import dev.sediment.benchmarks.harness.Folders;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Merges four flushes into one run, with its indexes, and commits it. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@SuppressWarnings("NullAway.Init")
public class CompactionBenchmark extends Fixture {
  private static final int NODES = 1_000_000;
  private static final int FLUSHES = 4;

  private Path original;
  private Path folder;
  private GraphStore store;

  /** Writes the flushes. */
  @Setup
  public void prepare() throws IOException {
    original = newFolder();
    List<Change> nodes = workload().newcomers(NODES);
    try (Graph graph = new SedimentGraph(GraphStore.open(original, IDLE))) {
      for (int at = 0; at < NODES; at += NODES / FLUSHES) {
        graph.writeAll(nodes.subList(at, at + NODES / FLUSHES));
      }
    }
  }

  /** Opens a copy of them. */
  @Setup(Level.Iteration)
  public void open() throws IOException {
    folder = newFolder().resolve("store");
    try (Stream<Path> tree = Files.walk(original)) {
      for (Path path : tree.toList()) {
        Files.copy(path, folder.resolve(original.relativize(path)));
      }
    }
    store = GraphStore.open(folder, IDLE);
  }

  /** Compacts. */
  @Benchmark
  public void compact() {
    Agreement.require("the merged nodes", (long) NODES, store.compact().nodesMerged());
  }

  /** Removes the copy. */
  @TearDown(Level.Iteration)
  public void close() {
    store.close();
    Folders.delete(folder);
  }
}
