package dev.sediment.storage;

import static dev.sediment.storage.TestStores.entity;
import static dev.sediment.storage.TestStores.row;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.internal.io.OsDisk;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.RowUpdate;
import dev.sediment.storage.model.RowVersion;
import dev.sediment.storage.shared.SharedLocation;
import dev.sediment.storage.testing.RowModel;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A store of format version 2, which every later release must open whole. Its merged run has a
 * ledger and records with several parts. Its flush has withdrawals, a part that moved, and the
 * tombstones of a detach. There is also a backup and a shared location of it. These files never
 * change.
 */
class FormatTwoFixtureTest {
  private static final Path FIXTURE = Path.of("src/test/resources/stores/v2");
  private static final List<String> ORDER = List.of("b", "a");
  private static final Entity CITY = entity("e1", "{\"p\":4}").withName("x");
  private static final Relationship ROAD = Relationship.of("e1", "a", "e2").withId("r1");
  private static final List<Change> MERGED_CHANGES =
      List.of(
          new Change.UpsertEntity(entity("e1", "{\"q\":true}")),
          new Change.UpsertEntity(entity("e3", "{}")),
          new Change.UpsertRelationship(Relationship.of("e3", "a", "e1").withId("r2")));
  private static final List<RowUpdate> MERGED_ROWS =
      List.of(
          row("a", "1", CITY, entity("e2", "{}"), ROAD),
          row("a", "2", CITY, entity("e4", "{}")),
          row(
              "b",
              "1",
              entity("e1", "{\"p\":\"x\"}"),
              Relationship.of("e2", "b", "e1").withId("r1")),
          versioned(5, entity("e5", "{}")),
          new RowUpdate(
              "c",
              TestStores.LOG,
              null,
              null,
              RowUpdate.Effect.APPEND,
              List.of(Contribution.of(Relationship.of("e2", "a", "e2")))));
  private static final List<Change> FLUSHED_CHANGES = List.of(new Change.DetachEntity("e3"));
  private static final List<RowUpdate> FLUSHED_ROWS =
      List.of(
          row("a", "2"),
          row("a", "1", CITY, entity("e2", "{}"), Relationship.of("e2", "a", "e5").withId("r1")));

  @Test
  void opensWholeAndItsLedgerGoesOn(@TempDir Path directory) throws IOException {
    TestStores.copy(FIXTURE, directory);
    assertThat(StoreTools.check(directory).problems()).isEmpty();
    assertOpensWhole(directory, StoreOptions.DEFAULTS);
  }

  @Test
  void soDoesItsBackup(@TempDir Path directory) {
    StoreTools.restore(backupOf(FIXTURE), directory.resolve("restored"));
    assertOpensWhole(directory.resolve("restored"), StoreOptions.DEFAULTS);
  }

  @Test
  void soDoesItsSharedLocation(@TempDir Path directory) throws IOException {
    TestStores.copy(sharedCopyOf(FIXTURE), directory.resolve("shared"));
    SharedLocation shared = SharedLocation.inFolder(directory.resolve("shared"));
    assertOpensWhole(directory.resolve("cache"), StoreOptions.DEFAULTS.withSharedLocation(shared));
  }

  private static void assertOpensWhole(Path directory, StoreOptions options) {
    RowModel model =
        RowModel.EMPTY
            .apply(MERGED_CHANGES, MERGED_ROWS, ORDER, new ArrayList<>())
            .apply(FLUSHED_CHANGES, FLUSHED_ROWS, ORDER, new ArrayList<>());
    try (GraphStore store = GraphStore.open(directory, options)) {
      assertThat(store.attributes()).containsEntry("note", "ü");
      try (Snapshot graph = store.snapshot()) {
        model.graph().assertEveryAnswerOf(graph);
        assertThat(graph.entity("e1"))
            .contains(entity("e1", "{\"p\":\"x\",\"q\":true}").withName("x"));
        assertThat(graph.counts()).isEqualTo(new Counts(3, 2, 0));
      }
      List<RowUpdate> more = List.of(row("b", "1"), versioned(4));
      write(store, List.of(), more);
      store.compact();
      try (Snapshot graph = store.snapshot()) {
        model.apply(List.of(), more, ORDER, new ArrayList<>()).graph().assertEveryAnswerOf(graph);
        assertThat(graph.relationship("r1").orElseThrow().to()).isEqualTo("e5");
      }
    }
  }

  @Test
  void aStoreOfVersionOneTakesRowsAndBecomesVersionTwo(@TempDir Path directory) throws IOException {
    TestStores.copy(TestStores.fixture(), directory);
    try (GraphStore store = GraphStore.open(directory)) {
      write(store, List.of(), List.of(row("a", "1", entity("host:1", "{\"cpus\":1,\"rack\":7}"))));
    }
    assertThat(Files.readAllBytes(TestStores.files(directory, ".manifest").get(0)))
        .startsWith('S', 'D', 'M', 'F', 2);
    try (GraphStore store = GraphStore.open(directory);
        Snapshot graph = store.snapshot()) {
      assertThat(graph.entity("host:1").orElseThrow().properties())
          .isEqualTo(PropertyMap.parse("{\"cpus\":8,\"rack\":7}"));
    }
  }

  /** Writes the fixture to a folder, and its backup and its shared location beside that. */
  public static void main(String[] arguments) throws IOException {
    Path fixture = Path.of(arguments[0]);
    StoreFolder folder = new StoreFolder(OsDisk.INSTANCE, fixture);
    try (GraphStore store =
        TestStores.open(folder, StoreOptions.DEFAULTS.withIndexedProperties(Set.of("p")), 6)) {
      store.write(WriteBatch.builder().attribute("note", "ü").mappingOrder(ORDER).build());
      write(store, MERGED_CHANGES, MERGED_ROWS);
      store.compact();
      write(store, FLUSHED_CHANGES, FLUSHED_ROWS);
    }
    StoreTools.backup(fixture, backupOf(fixture));
    StoreTools.share(fixture, SharedLocation.inFolder(sharedCopyOf(fixture)));
    Files.delete(fixture.resolve("LOCK"));
  }

  private static Path backupOf(Path fixture) {
    return fixture.resolveSibling(fixture.getFileName() + ".backup");
  }

  private static Path sharedCopyOf(Path fixture) {
    return fixture.resolveSibling(fixture.getFileName() + "-shared");
  }

  private static RowUpdate versioned(int version, Entity... yields) {
    return new RowUpdate(
        "b",
        TestStores.LOG,
        "v",
        new RowVersion(BigDecimal.valueOf(version)),
        RowUpdate.Effect.REPLACE,
        Stream.of(yields).map(Contribution::of).toList());
  }

  private static void write(GraphStore store, List<Change> changes, List<RowUpdate> rows) {
    WriteBatch.Builder batch = WriteBatch.builder();
    changes.forEach(batch::add);
    rows.forEach(batch::update);
    store.write(batch.build());
  }
}
