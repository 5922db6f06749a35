package dev.sediment.storage;

import static dev.sediment.storage.TestStores.entity;
import static dev.sediment.storage.TestStores.load;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.commit.LocalRepository;
import dev.sediment.storage.internal.compaction.Merge;
import dev.sediment.storage.internal.io.OsDisk;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.Members;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.internal.run.OpenSegment;
import dev.sediment.storage.internal.run.RunWriter;
import dev.sediment.storage.internal.tool.PinnedCommit;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.Warning;
import dev.sediment.storage.numbered.NumberedGraph;
import dev.sediment.storage.testing.ChildJvm;
import dev.sediment.storage.testing.Seeds;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Lopsided input that is larger than the heap, each kind in a JVM of its own. The soak profile runs
 * them at full size, with default settings, in 512 MB.
 */
class SmallHeapTest {
  private static final int MIB = 1 << 20;

  enum Scenario {
    HUB_DETACHED(32),
    HUB_INDEXED(32),
    ROWS_THAT_NAME_ONE_ENTITY(32),
    PATCHES_THAT_REPLACE(32),
    PATCHES_THAT_ADD_UP(128),
    RUNS_THAT_EACH_REPLACE_ALL_PROPERTIES(48),
    RECORD_OF_AN_OLDER_RELEASE(48);

    final int quickHeapMb;

    Scenario(int quickHeapMb) {
      this.quickHeapMb = quickHeapMb;
    }
  }

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void theStoreGoesOn(Scenario scenario) throws Exception {
    boolean older = scenario == Scenario.RECORD_OF_AN_OLDER_RELEASE;
    int flushes = Seeds.SOAK ? 300 : 28;
    if (older) {
      writeWithoutALimit(flushes);
    }
    String heap = "-Xmx" + (Seeds.SOAK ? 512 : scenario.quickHeapMb) + "m";
    // Only the soak runs long enough for the optimising compiler to pay for itself.
    String compiler = "-XX:TieredStopAtLevel=" + (Seeds.SOAK ? 4 : 1);
    ChildJvm.assertSucceeds(
        List.of(heap, "-XX:+ExitOnOutOfMemoryError", compiler),
        SmallHeapTest.class,
        scenario,
        directory,
        Seeds.SOAK);
    if (older) {
      assertWhole(flushes);
    }
  }

  public static void main(String[] arguments) {
    Path directory = Path.of(arguments[1]);
    boolean soak = Boolean.parseBoolean(arguments[2]);
    StoreOptions options =
        soak ? StoreOptions.DEFAULTS : StoreOptions.DEFAULTS.withFlushBytes(2 * MIB);
    Supplier<GraphStore> open =
        () ->
            TestStores.open(
                new StoreFolder(OsDisk.INSTANCE, directory), options, soak ? 1_000_000 : 20_000);
    switch (Scenario.valueOf(arguments[0])) {
      case ROWS_THAT_NAME_ONE_ENTITY -> nameOneEntity(open, directory, soak ? 10_000_000 : 40_000);
      case HUB_INDEXED -> indexHub(open, soak ? 3_000_000 : 200_000);
      case HUB_DETACHED -> detachHub(open, soak ? 3_000_000 : 200_000);
      case PATCHES_THAT_REPLACE -> replaceProperties(open, soak ? 5_000_000 : 300_000);
      case RUNS_THAT_EACH_REPLACE_ALL_PROPERTIES ->
          replaceAllProperties(directory, soak ? 1_200_000 : 100_000);
      case PATCHES_THAT_ADD_UP -> addProperties(open, soak ? 700_000 : 150_000);
      case RECORD_OF_AN_OLDER_RELEASE -> patchAndCompact(open);
    }
  }

  private static void detachHub(Supplier<GraphStore> open, int spokes) {
    try (GraphStore store = open.get()) {
      load(
          store,
          spokes,
          (batch, i) ->
              batch.upsert(
                  i % 2 == 0
                      ? Relationship.of("hub", "t", "e" + i)
                      : Relationship.of("e" + i, "t", "hub").withId("r" + i)));
      store.write(
          WriteBatch.builder()
              .upsert(Relationship.of("e0", "t", "e1"))
              .detachEntity("hub")
              .upsert(Entity.of("hub", "t"))
              .upsert(Entity.of("e0", "t"))
              .upsert(Entity.of("e1", "t"))
              .build());
      assertThat(counts(store)).isEqualTo(new Counts(3, 1, 0));
    }
    try (GraphStore store = open.get()) {
      assertThat(counts(store)).isEqualTo(new Counts(3, 1, 0));
      store.compact();
      assertThat(store.stats().runs().get(0).size().edgeRows()).isOne();
    }
  }

  private static void indexHub(Supplier<GraphStore> open, int spokes) {
    try (GraphStore store = open.get()) {
      store.write(WriteBatch.builder().upsert(Entity.of("hub", "t")).build());
      load(
          store,
          spokes,
          (batch, i) ->
              batch
                  .upsert(entity("e" + i, "{\"p\":\"text " + i + "\"}"))
                  .upsert(Relationship.of("e" + i, "t", "hub").withId("r" + i)));
      store.compact();
      for (int deleted = 0; deleted < 2; deleted++) {
        assertThat(store.awaitIndexes(Duration.ofMinutes(10))).isTrue();
        try (Snapshot snapshot = store.snapshot()) {
          NumberedGraph graph = snapshot.numbered().orElseThrow();
          assertThat(graph.adjacency(Direction.IN, Set.of()).degree(graph.find("hub")))
              .isEqualTo(spokes - deleted);
          assertThat(graph.entityColumn("p").get(graph.find("e7"))).isEqualTo("text 7");
        }
        store.write(WriteBatch.builder().deleteEntity("e0").build());
      }
      assertThat(store.indexStats().columns()).isOne();
      store.write(WriteBatch.builder().detachEntity("hub").build());
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.numbered().orElseThrow().relationships(Set.of()).next())
            .isEqualTo(NumberedGraph.NONE);
      }
    }
  }

  private static void nameOneEntity(Supplier<GraphStore> open, Path directory, int keys) {
    Entity city = Entity.of("city", "t");
    try (GraphStore store = open.get()) {
      load(
          store,
          keys,
          (batch, i) ->
              batch.update(
                  TestStores.row(
                      "m",
                      "k" + i,
                      city,
                      Entity.of("e" + i, "t"),
                      Relationship.of("e" + i, "t", "city").withId("r" + i))));
      store.compact();
      assertThat(counts(store)).isEqualTo(new Counts(keys + 1, keys, 0));
      load(store, keys - 1, (batch, i) -> batch.update(TestStores.row("m", "k" + i)));
      assertThat(counts(store)).isEqualTo(new Counts(2, 1, 0));
    }
    assertThat(StoreTools.check(directory).problems()).isEmpty();
    try (GraphStore store = open.get()) {
      store.write(WriteBatch.builder().update(TestStores.row("m", "k" + (keys - 1))).build());
      store.compact();
      assertThat(store.stats().runs()).isEmpty();
    }
  }

  private static void replaceProperties(Supplier<GraphStore> open, int patches) {
    try (GraphStore store = open.get()) {
      load(store, 50_000, (batch, i) -> batch.upsert(Entity.of("e" + i, "t")));
      store.compact();
      load(
          store,
          patches,
          (batch, i) -> batch.patch(entity("e0", "{\"p" + i + "\":1,\"p" + (i - 1) + "\":null}")));
    }
    try (GraphStore store = open.get();
        Snapshot graph = store.snapshot()) {
      assertThat(graph.entity("e0").orElseThrow().properties().toMap())
          .containsOnlyKeys("p" + (patches - 1));
    }
  }

  private static void replaceAllProperties(Path directory, int names) {
    int rounds = 12;
    try (GraphStore store =
        GraphStore.open(directory, StoreOptions.DEFAULTS.withCompactionThreshold(rounds + 1))) {
      for (int round = 0; round < rounds; round++) {
        for (int first = round * names; first < (round + 1) * names; first += 10_000) {
          String members =
              IntStream.range(first, first + 10_000)
                  .mapToObj(
                      n ->
                          "\""
                              + Integer.toString(n, 36)
                              + "\":1,\""
                              + Integer.toString(n - names, 36)
                              + "\":null")
                  .collect(Collectors.joining(","));
          store.write(WriteBatch.builder().patch(entity("hot", "{" + members + "}")).build());
        }
        store.flush();
      }
      store.compact();
      assertThat(store.warnings()).isEmpty();
      try (Snapshot graph = store.snapshot()) {
        int count = 0;
        for (Members members = new Members(Text.of(graph.entity("hot").orElseThrow().properties()));
            members.next(); ) {
          count++;
        }
        assertThat(count).isEqualTo(names);
      }
    }
  }

  private static void addProperties(Supplier<GraphStore> open, int patches) {
    String value = "x".repeat(1_000);
    try (GraphStore store = open.get()) {
      load(
          store,
          patches,
          (batch, i) ->
              batch
                  .patch(entity("hot", "{\"p" + i + "\":\"" + value + "\"}"))
                  .upsert(Entity.of("e" + i, "t")));
      assertThat(store.warnings()).extracting(Warning::code).containsExactly("patches_dropped");
      store.compact();
    }
    try (GraphStore store = open.get();
        Snapshot graph = store.snapshot()) {
      assertThat(graph.entityCount()).isEqualTo(patches + 1);
      assertThat(graph.entity("hot").orElseThrow().properties().utf8().remaining())
          .isBetween(Limits.RECORD_BYTES - 1_100, Limits.RECORD_BYTES);
    }
  }

  private static void patchAndCompact(Supplier<GraphStore> open) {
    try (GraphStore store = open.get()) {
      store.write(
          WriteBatch.builder()
              .patch(entity("hot", "{\"more\":1}"))
              .patch(entity("hot", "{\"p0\":null,\"p\":7}"))
              .upsert(Entity.of("other", "t"))
              .build());
      store.compact();
      assertThat(counts(store).entities()).isEqualTo(2);
    }
  }

  /** Commits runs as a release without the limit did: each adds 2 MiB to one entity. */
  private void writeWithoutALimit(int flushes) {
    StoreFolder folder = new StoreFolder(OsDisk.INSTANCE, directory);
    GraphStore.open(directory, StoreOptions.DEFAULTS.withIndexedProperties(Set.of("p"))).close();
    CommitLog log = CommitLog.open(new LocalRepository(folder));
    for (int i = 0; i < flushes; i++) {
      MemTable memTable = new MemTable(Set.of());
      memTable.nodes().add(RowKind.PATCH, Blake3.key("hot"), entity("hot", "{" + member(i) + "}"));
      memTable.link();
      try (RunWriter files = new RunWriter(folder, 0, List.of())) {
        new Merge(
                List.of(memTable.layer()),
                FoldScope.ofMemTable(false, null),
                MappingOrder.BY_NAME,
                10,
                files::add)
            .run();
        files.segments().forEach(OpenSegment::keep);
        log.commit(base -> base.next().replaceRuns(0, 0, new Run(false, files.refs())));
      }
    }
  }

  /** Reads the segment itself, since the entity may not fit this heap either. */
  private void assertWhole(int flushes) {
    try (PinnedCommit commit =
        PinnedCommit.of(new LocalRepository(new StoreFolder(OsDisk.INSTANCE, directory)))) {
      NodeTable nodes =
          (NodeTable) commit.segments().get(commit.manifest().segments().get(0)).table();
      EntityKey key = Blake3.key("hot");
      Members members = new Members(nodes.properties(nodes.find(key.high(), key.low())));
      Set<String> names = new HashSet<>();
      while (members.next()) {
        String name = Members.name(members.member()).toString();
        names.add(name);
        String expected =
            name.equals("p") ? "\"p\":7" : member(Integer.parseInt(name.substring(1)));
        assertThat(members.member().equals(Text.of(expected))).as(name).isTrue();
      }
      assertThat(names).hasSize(flushes).contains("p").doesNotContain("p0");
    }
  }

  private static String member(int number) {
    return "\"p" + number + "\":\"" + "x".repeat(2 * MIB) + number + "\"";
  }

  private static Counts counts(GraphStore store) {
    try (Snapshot graph = store.snapshot()) {
      return graph.counts();
    }
  }
}
