package dev.sediment.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.indexer.IndexPolicy;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.Warning;
import dev.sediment.storage.numbered.Adjacency;
import dev.sediment.storage.numbered.Column;
import dev.sediment.storage.numbered.NumberScan;
import dev.sediment.storage.numbered.NumberedGraph;
import dev.sediment.storage.testing.MemoryDisk;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * When the topology index and the columns are built, kept and lost. {@link ModelTest} compares
 * their answers.
 */
class TopologyIndexTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final StoreOptions MANUAL =
      StoreOptions.DEFAULTS.withFlushInterval(Duration.ofDays(1)).withCompactionThreshold(100);
  private static final int SIZE = 2_000;

  @TempDir Path directory;

  @Test
  void aStoreThatNobodyQueriesBuildsNothing() throws IOException {
    try (GraphStore store = ring(MANUAL);
        Snapshot graph = store.snapshot()) {
      assertThat(graph.outgoing("e1")).hasSize(1);
      assertThat(graph.entityCount()).isEqualTo(SIZE);
      assertThat(store.indexStats().topologyBuilds().count()).isZero();
    }
    assertThat(TestStores.files(directory, ".topology")).isEmpty();
  }

  @Test
  void aQueryThatFindsNoIndexHasOneBuiltWithTheColumnsThatItReads() {
    try (GraphStore store = ring(MANUAL);
        Snapshot graph = store.snapshot()) {
      assertThat(graph.stableNumbered()).isEmpty();
      await().until(() -> graph.numbered().isPresent());
      assertThat(sum(graph, "n")).isEqualTo(SIZE * (SIZE - 1L) / 2);
      await().until(() -> store.indexStats().columns() == 1);
      assertThat(sum(graph, "n")).isEqualTo(SIZE * (SIZE - 1L) / 2);
      assertThat(graph.stableNumbered()).isEmpty();
    }
  }

  @Test
  void flushesKeepTheIndexAndACompactionReplacesItWithItsColumns() throws IOException {
    try (GraphStore store = ring(MANUAL)) {
      long before = indexedSum(store, "n");
      store.write(WriteBatch.builder().upsert(TestStores.entity("new", "{\"n\":5}")).build());
      store.flush();
      assertThat(indexedSum(store, "n")).isEqualTo(before + 5);
      assertThat(store.indexStats().topologyBuilds().count()).isOne();

      store.compact();
      assertThat(store.awaitIndexes(PATIENCE)).isTrue();
      assertThat(store.indexStats().topologyBuilds().count()).isEqualTo(2);
      assertThat(store.indexStats().columns()).isOne();
      assertThat(TestStores.files(directory, ".topology")).hasSize(1);
      assertThat(TestStores.files(directory, ".column")).hasSize(1);
    }
  }

  @Test
  void theFilesServeTheNextProcessAndAFollower() {
    long expected;
    try (GraphStore store = ring(MANUAL)) {
      expected = indexedSum(store, "n");
    }
    try (GraphStore store = GraphStore.open(directory, MANUAL);
        GraphStore follower = GraphStore.follow(directory)) {
      for (GraphStore each : List.of(store, follower)) {
        assertThat(indexedSum(each, "n")).isEqualTo(expected);
        assertThat(each.indexStats().columns()).isOne();
        assertThat(each.indexStats().topologyBuilds().count()).isZero();
        assertThat(each.indexStats().columnBuilds().count()).isZero();
      }
    }
  }

  @Test
  void aFollowerBuildsItsOwnAndChangesNoFile() throws IOException {
    ring(MANUAL).close();
    List<Path> files = TestStores.files(directory, "");
    try (GraphStore follower = GraphStore.follow(directory)) {
      assertThat(indexedSum(follower, "n")).isEqualTo(SIZE * (SIZE - 1L) / 2);
      assertThat(follower.indexStats().columnBuilds().count()).isOne();
    }
    assertThat(TestStores.files(directory, "")).isEqualTo(files);
  }

  @ParameterizedTest
  @ValueSource(strings = {".topology", ".column"})
  void aFileThatIsCutShortInUseFailsOneReadByNameAndIsRebuilt(String suffix) throws IOException {
    try (GraphStore store = ring(MANUAL);
        Snapshot graph = store.snapshot()) {
      long expected = indexedSum(store, "n");
      assertThat(sum(graph, "n")).isEqualTo(expected);
      try (FileChannel file =
          FileChannel.open(TestStores.files(directory, suffix).get(0), StandardOpenOption.WRITE)) {
        file.truncate(100);
      }

      assertThatThrownBy(() -> sum(graph, "n"))
          .isInstanceOf(BadFileException.class)
          .hasMessageContaining(suffix);
      assertThat(graph.outgoing("e1")).extracting(Relationship::to).containsExactly("e2");
      assertThat(indexedSum(store, "n")).isEqualTo(expected);
      assertThat(sum(graph, "n")).isEqualTo(expected);
      assertThat(store.failure()).isEmpty();
    }
  }

  @Test
  void whatPassesTheBudgetIsNotBuiltAndAWarningSaysSo() throws IOException {
    long topologyBytes;
    try (GraphStore store = ring(MANUAL)) {
      assertThat(store.awaitIndexes(PATIENCE)).isTrue();
      topologyBytes = store.indexStats().topologyBytes();
    }
    try (GraphStore store =
        GraphStore.open(directory, MANUAL.withIndexBudget(topologyBytes + 100))) {
      assertThat(indexedSum(store, "n")).isEqualTo(SIZE * (SIZE - 1L) / 2);
      assertThat(store.indexStats().columns()).isZero();
      assertThat(store.warnings())
          .singleElement()
          .satisfies(
              warning ->
                  assertThat(warning.detail())
                      .contains("column of entities' \"n\"", "budget leaves only 100"));
    }
    try (GraphStore store = GraphStore.open(directory, MANUAL.withIndexBudget(1_000))) {
      assertThat(store.awaitIndexes(PATIENCE)).isFalse();
      assertThat(store.warnings()).extracting(Warning::code).containsExactly("indexes_unavailable");
      assertThat(TestStores.files(directory, ".topology")).isEmpty();
    }
  }

  @Test
  void oldSnapshotsCannotPileUpTheMemoryOfTheirIndexes() {
    List<Snapshot> held = new ArrayList<>();
    try (GraphStore store =
        ring(MANUAL.withIndexPolicy(new IndexPolicy(IndexPolicy.AUTOMATIC, 1_000, 8)))) {
      for (int round = 0; round < 3; round++) {
        assertThat(store.awaitIndexes(PATIENCE)).isTrue();
        TestStores.load(store, 450, (batch, i) -> batch.upsert(Entity.of("e" + i, "t")));
        held.add(store.snapshot());
        assertThat(held.get(round).numbered()).isPresent();
        store.compact();
      }
      assertThat(store.awaitIndexes(PATIENCE)).isFalse();
      assertThat(store.warnings()).singleElement().asString().contains("open snapshots");

      held.forEach(Snapshot::close);
      assertThat(store.awaitIndexes(PATIENCE)).isTrue();
      assertThat(store.warnings()).isEmpty();
    }
  }

  @Test
  void aBudgetOfZeroRemovesTheFiles() throws IOException {
    try (GraphStore store = ring(MANUAL)) {
      indexedSum(store, "n");
    }
    try (GraphStore store = GraphStore.open(directory, MANUAL.withIndexBudget(0))) {
      assertThat(store.awaitIndexes(PATIENCE)).isFalse();
      assertThat(store.warnings()).isEmpty();
    }
    assertThat(TestStores.files(directory, ""))
        .noneMatch(file -> file.getFileName().toString().startsWith("graph-"));
  }

  @Test
  void aBuildThatFailsAtAnyPointStopsNothing() {
    for (int failing = 0; ; failing++) {
      MemoryDisk disk = new MemoryDisk();
      try (GraphStore store = TestStores.open(disk, MANUAL, 1_000)) {
        store.write(WriteBatch.builder().upsert(TestStores.entity("e", "{\"n\":3}")).build());
        store.compact();
        int operation = disk.operations() + failing;
        disk.failAt(number -> number == operation, "the disk is full");
        boolean built = store.awaitIndexes(PATIENCE);
        assertThat(store.failure()).isEmpty();
        if (disk.operations() <= operation) {
          assertThat(built).isTrue();
          assertThat(failing).isGreaterThan(10);
          return;
        } else if (!built) {
          assertThat(store.warnings())
              .singleElement()
              .satisfies(warning -> assertThat(warning.detail()).contains("the disk is full"));
        }
        assertThat(indexedSum(store, "n")).isEqualTo(3);
        assertThat(store.warnings()).isEmpty();
      }
      assertThat(disk.mappings()).isZero();
    }
  }

  @Test
  void aColumnGivesExactlyWhatTheJsonDoes() {
    List<String> values =
        new ArrayList<>(
            List.of(
                "0",
                "-0",
                "-0.0",
                "7",
                "-7",
                "4.00",
                "0.1",
                "-12.5",
                "1e3",
                "1E-40",
                "1.5e+300",
                "999999999999999999",
                "2305843009213693951",
                "2305843009213693952",
                "-2305843009213693953",
                "9223372036854775807",
                "-9223372036854775808",
                "9223372036854775808",
                "123456789012345678901234567890",
                "1441151880758558.71",
                "1441151880758558.72",
                "0.0000000000000000000000000000000001",
                "true",
                "false",
                "null",
                "\"\"",
                "\"4\"",
                "\"é\\u00e9\\n\\\"\"",
                "\"\\ud83d\\ude00\"",
                "[]",
                "[1,2.0,null]",
                "{\"v\":{\"v\":1}}"));
    IntStream.range(0, 1_500).forEach(i -> values.add("\"text " + i + "\""));
    try (GraphStore store = GraphStore.open(directory, MANUAL)) {
      TestStores.load(
          store,
          values.size(),
          (batch, i) ->
              batch.upsert(
                  TestStores.entity("e" + i, "{\"w\":{\"v\":0},\"v\":" + values.get(i) + "}")));
      store.write(
          WriteBatch.builder()
              .upsert(Entity.of("none", "t"))
              .upsert(TestStores.entity("large", "{\"v\":\"" + "x".repeat(255) + "\"}"))
              .build());
      store.flush();
      for (int columns = 0; columns <= 1; columns++) {
        assertThat(store.awaitIndexes(PATIENCE)).isTrue();
        assertThat(store.indexStats().columns()).isEqualTo(columns);
        try (Snapshot snapshot = store.snapshot()) {
          NumberedGraph graph = snapshot.numbered().orElseThrow();
          Column column = graph.entityColumn("v");
          for (int i = 0; i < values.size(); i++) {
            assertThat(column.get(graph.find("e" + i)))
                .as(values.get(i))
                .isEqualTo(snapshot.entity("e" + i).orElseThrow().properties().get("v"));
          }
          assertThat(column.get(graph.find("none"))).isEqualTo(Column.NoValue.ABSENT);
          assertThat(column.get(graph.find("large"))).isEqualTo(Column.NoValue.LARGE);
        }
      }
    }
  }

  @Test
  void theGraphOfAClosedSnapshotRefusesToRead() {
    try (GraphStore store = ring(MANUAL)) {
      assertThat(store.awaitIndexes(PATIENCE)).isTrue();
      Snapshot snapshot = store.snapshot();
      NumberedGraph graph = snapshot.numbered().orElseThrow();
      Adjacency cursor = graph.adjacency(Direction.OUT, Set.of()).of(graph.find("e1"));
      snapshot.close();
      assertThatThrownBy(cursor::next).hasMessage("The snapshot is closed");
    }
  }

  private GraphStore ring(StoreOptions options) {
    GraphStore store = GraphStore.open(directory, options);
    TestStores.load(
        store,
        SIZE,
        (batch, i) ->
            batch
                .upsert(TestStores.entity("e" + i, "{\"n\":" + i + "}"))
                .upsert(Relationship.of("e" + i, "t", "e" + (i + 1) % SIZE)));
    store.compact();
    return store;
  }

  /** Adds a property up through the index, and then waits for its column. */
  private static long indexedSum(GraphStore store, String property) {
    assertThat(store.awaitIndexes(PATIENCE)).isTrue();
    try (Snapshot graph = store.snapshot()) {
      long sum = sum(graph, property);
      assertThat(store.awaitIndexes(PATIENCE)).isTrue();
      assertThat(sum(graph, property)).isEqualTo(sum);
      return sum;
    }
  }

  private static long sum(Snapshot snapshot, String property) {
    NumberedGraph graph = snapshot.numbered().orElseThrow();
    Column column = graph.entityColumn(property);
    NumberScan scan = graph.entities(Set.of());
    return IntStream.generate(scan::next)
        .takeWhile(number -> number != NumberedGraph.NONE)
        .mapToLong(number -> (Long) column.get(number))
        .sum();
  }
}
