package dev.sediment.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.BadFileException.Reason;
import dev.sediment.storage.internal.commit.LocalRepository;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.segment.SegmentWriter.Flavour;
import dev.sediment.storage.internal.tool.StoreChecker;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.testing.MemoryDisk;
import dev.sediment.storage.testing.Model;
import dev.sediment.storage.testing.RandomChanges;
import dev.sediment.storage.testing.Segments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage is an error that names the file, or costs speed. It is never a wrong answer. */
class DamageTest {
  @TempDir Path directory;
  private Model model = Model.EMPTY;

  @BeforeEach
  void writeAStore() {
    RandomChanges changes = new RandomChanges(3);
    try (GraphStore store =
        GraphStore.open(directory, StoreOptions.DEFAULTS.withIndexedProperties(Set.of("p")))) {
      for (int number = 1; number <= 6; number++) {
        List<Change> batch = changes.batch();
        model = model.apply(batch);
        store.write(TestStores.batch(batch, number));
      }
    }
  }

  @Test
  void checkNamesTheFileWhicheverByteIsChanged() throws IOException {
    MemoryDisk disk = new MemoryDisk();
    StoreFolder folder = new StoreFolder(disk, TestStores.ROOT);
    Map<Path, byte[]> files = new HashMap<>();
    for (String suffix : List.of(".seg", ".idx", ".manifest")) {
      for (Path file : TestStores.files(directory, suffix)) {
        files.put(TestStores.ROOT.resolve(directory.relativize(file)), Files.readAllBytes(file));
      }
    }
    assertThat(files).hasSize(10);
    BiConsumer<Path, byte[]> put =
        (path, bytes) ->
            folder.write(path, sink -> sink.bytes(ByteBuffer.wrap(bytes), 0, bytes.length));
    files.forEach(put);
    files.forEach(
        (path, bytes) -> {
          for (int at = 0; at < bytes.length; at++) {
            byte[] changed = bytes.clone();
            changed[at] = (byte) (changed[at] ^ (1 << (at % 8)));
            put.accept(path, changed);
            assertThat(new StoreChecker(new LocalRepository(folder), folder).problems())
                .as("byte %d of %s", at, path)
                .extracting(BadFileException::file)
                .containsExactly(path.toString());
          }
          put.accept(path, bytes);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {".nodes.seg", ".edges.seg", ".type.idx", ".manifest"})
  void eachKindOfBadFileHasItsOwnError(String suffix) throws IOException {
    Path file = TestStores.files(directory, suffix).get(0);
    byte[] good = Files.readAllBytes(file);
    assertReason(file, new byte[0], Reason.EMPTY, "is empty");
    assertReason(file, Arrays.copyOf(good, 3), Reason.TRUNCATED, "cut short");
    assertReason(file, Arrays.copyOf(good, good.length - 1), Reason.TRUNCATED, "cut short");
    assertReason(file, "PK".repeat(100).getBytes(UTF_8), Reason.FOREIGN, "does not begin with");
    assertReason(file, with(good, 4, 3), Reason.TOO_NEW, "version 3");
    assertReason(file, with(good, 4, 0), Reason.TOO_OLD, "version 0");
    assertReason(file, with(good, 40, ~good[40]), Reason.CHECKSUM, "expected");
  }

  @Test
  void versionOneAndBadOffsetsAreNamedAsSuch() throws IOException {
    Path file = directory.resolve("other.seg");
    byte[] plain = Segments.ofNodes(Flavour.PLAIN, List.of(Segments.node("a", "t", "")));
    Files.write(file, with(with(plain, 2, 'R'), 3, 'F'));
    assertThatThrownBy(() -> StoreTools.describe(file))
        .hasMessageContaining("other.seg: is a version 1 segment (SGRF)");
    for (int at :
        new int[] {
          9, 17, 33, plain.length - 46, plain.length - 30, plain.length - 22, plain.length - 14
        }) {
      Files.write(file, with(plain, at, 0x55));
      assertThatThrownBy(() -> StoreTools.describe(file))
          .isInstanceOfSatisfying(
              BadFileException.class, e -> assertThat(e.reason()).isEqualTo(Reason.BAD_OFFSET));
    }
  }

  @Test
  void aDamagedOrLostManifestIsNeverAStepBack() throws IOException {
    Path older = TestStores.files(directory, ".manifest").get(0);
    byte[] olderBytes = Files.readAllBytes(older);
    try (GraphStore store = GraphStore.open(directory)) {
      store.write(TestStores.batch(List.of(), 7));
    }
    Path newest = TestStores.files(directory, ".manifest").get(0);
    Files.write(older, olderBytes);
    Files.write(newest, with(Files.readAllBytes(newest), 30, 0x55));
    assertThatThrownBy(() -> GraphStore.open(directory))
        .hasMessageStartingWith(newest + ": is damaged");
    Files.delete(newest);
    Files.delete(older);
    assertThatThrownBy(() -> GraphStore.open(directory))
        .hasMessageContaining("has segments but no manifest");
    assertThat(TestStores.files(directory, ".seg")).hasSize(2);
  }

  @Test
  void aMissingOrSwappedSegmentIsNamed() throws IOException {
    Path nodes = TestStores.files(directory, ".nodes.seg").get(0);
    Files.write(nodes, Segments.ofNodes(Flavour.EXTENDED, List.of(Segments.node("a", "t", ""))));
    assertThatThrownBy(() -> GraphStore.open(directory))
        .hasMessageStartingWith(nodes + ": is not the segment");
    Files.delete(nodes);
    assertThatThrownBy(() -> GraphStore.open(directory)).hasMessage(nodes + ": is missing");
  }

  @Test
  void indexesThatAreGoneChangeNoAnswerAndComeBack() throws IOException {
    List<Path> indexes = TestStores.files(directory, ".idx");
    for (Path index : indexes) {
      Files.delete(index);
      try (GraphStore store = GraphStore.follow(directory);
          Snapshot graph = store.snapshot()) {
        model.assertEveryAnswerOf(graph);
      }
    }
    try (GraphStore store =
        GraphStore.open(directory, StoreOptions.DEFAULTS.withIndexedProperties(Set.of("p", "q")))) {
      await().until(() -> TestStores.files(directory, ".idx").size() == indexes.size() + 1);
      try (Snapshot graph = store.snapshot()) {
        model.assertEveryAnswerOf(graph);
      }
    }
    assertThat(StoreTools.check(directory).problems()).isEmpty();
  }

  /** Only a query can find damage deep in an index, so each rebuild also shows that it was used. */
  @Test
  void everyIndexIsUsedAndOneFoundDamagedIsRebuilt(@TempDir Path large) throws IOException {
    try (GraphStore store =
        GraphStore.open(large, StoreOptions.DEFAULTS.withIndexedProperties(Set.of("p")))) {
      WriteBatch.Builder batch = WriteBatch.builder();
      IntStream.range(0, 3000)
          .forEach(
              i ->
                  batch.upsert(
                      new Entity(
                          "e" + i, "t", "c", "n", "f", "s", 0, PropertyMap.parse("{\"p\":1}"))));
      store.write(batch.build());
    }
    for (Path index : TestStores.files(large, ".idx")) {
      byte[] bytes = Files.readAllBytes(index);
      Files.write(index, with(bytes, 40_000, ~bytes[40_000]));
    }
    assertThat(StoreTools.check(large).problems()).hasSize(7);
    EntityFilter all = EntityFilter.ALL;
    try (GraphStore store = GraphStore.open(large);
        Snapshot graph = store.snapshot()) {
      for (EntityFilter filter :
          List.of(
              all.type("t"),
              all.entityClass("c"),
              all.name("n"),
              all.file("f"),
              all.source("s"),
              all.property("p", 1.0))) {
        assertThat(graph.entities(filter).count()).isEqualTo(3000);
      }
      assertThat(IntStream.range(0, 3000).allMatch(i -> graph.entity("e" + i).isPresent()))
          .isTrue();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> StoreTools.check(large).problems().isEmpty());
    }
  }

  private void assertReason(Path file, byte[] content, Reason reason, String text)
      throws IOException {
    Files.write(file, content);
    assertThat(StoreTools.check(directory).problems())
        .singleElement()
        .satisfies(
            problem -> {
              assertThat(problem).hasMessageStartingWith(file + ": ").hasMessageContaining(text);
              assertThat(problem.reason()).isEqualTo(reason);
            });
  }

  private static byte[] with(byte[] bytes, int at, int value) {
    byte[] copy = bytes.clone();
    copy[at] = (byte) value;
    return copy;
  }
}
