package dev.sediment.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.FencedException;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.Warning;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several stores, with their own threads, on one folder that stands for a shared mount. */
class SharedStoreTest {
  private static final Partition P0 = new Partition("t", 0);
  private static final Partition P1 = new Partition("t", 1);

  @TempDir Path root;

  @Test
  void eachWriterServesTheWholeGraphAndAReplicaNeedsOnlyTheLocation() {
    try (GraphStore a = open("a", location());
        GraphStore b = open("b", location())) {
      for (int offset = 0; offset < 10; offset++) {
        a.write(record(P0, offset));
        b.write(record(P1, offset));
        a.flush();
        b.flush();
      }
      assertThat(a.awaitApplied(P1, 9, Duration.ofMinutes(1))).isTrue();
      assertThat(ids(a)).hasSize(20);
      b.compact();
    }
    try (GraphStore replica = GraphStore.follow(root.resolve("replica"), options(location()))) {
      assertThat(ids(replica)).hasSize(20);
    }
    assertThat(StoreTools.check(location(), root).problems()).isEmpty();
  }

  @Test
  void aFencedWriterDropsItsChangesAndGoesOnFromTheNewPosition() {
    try (GraphStore stalled =
            GraphStore.open(
                root.resolve("a"), options(location()).withRefreshInterval(Duration.ofDays(1)));
        GraphStore successor = open("b", location())) {
      stalled.write(
          WriteBatch.builder()
              .upsert(Entity.of("stale", "t"))
              .position(P0, new Position(1, null))
              .build());
      successor.write(record(P0, 0));
      successor.write(record(P0, 1));
      successor.flush();
      assertThatThrownBy(stalled::flush).isInstanceOf(FencedException.class);
      assertThat(ids(stalled)).containsExactlyInAnyOrder("t-0:0", "t-0:1");
      assertThatThrownBy(() -> stalled.write(record(P0, 1)))
          .isInstanceOf(FencedException.class)
          .hasMessageContaining(
              "t-0 to have the next offset 1, but the store has the next offset 2");
      stalled.write(record(P0, 2));
      stalled.flush();
      assertThat(stalled.durablePositions()).isEqualTo(Map.of(P0, new Position(3, null)));
    }
  }

  @Test
  void anOutageHoldsWritesBackWhileReadsGoOn() {
    AtomicBoolean down = new AtomicBoolean();
    SharedLocation flaky =
        intercept(
            (name, call) -> {
              if (down.get()) {
                throw new IOException("Connection refused");
              }
              return call.call();
            });
    try (GraphStore store = GraphStore.open(root.resolve("a"), options(flaky).withFlushBytes(1))) {
      down.set(true);
      store.write(record(P0, 0));
      store.write(record(P0, 1));
      await().until(() -> store.stats().sharedLocationError() != null);
      assertThat(store.awaitCapacity(Duration.ZERO)).isFalse();
      assertThat(ids(store)).hasSize(2);
      down.set(false);
      store.flush();
      assertThat(store.durablePositions()).isEqualTo(Map.of(P0, new Position(2, null)));
    }
  }

  @Test
  void aLocationThatOverwritesIsRefusedAtStart() {
    SharedLocation careless = intercept((name, call) -> name.equals("create") ? true : call.call());
    assertThatThrownBy(() -> open("a", careless)).hasMessageContaining("created twice");
  }

  @Test
  void aDamagedObjectIsNamedAndNeverMapped() throws IOException {
    try (GraphStore store = open("a", location())) {
      store.write(record(P0, 0));
    }
    Path object = TestStores.files(root.resolve("shared"), ".lz4").get(0);
    byte[] bytes = Files.readAllBytes(object);
    bytes[bytes.length / 2] = (byte) ~bytes[bytes.length / 2];
    Files.write(object, bytes);
    assertThatThrownBy(() -> open("b", location()))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(object.getFileName().toString());
    assertThat(TestStores.files(root.resolve("b"), ".seg")).isEmpty();
    assertThat(StoreTools.check(location(), root).problems()).hasSize(1);
  }

  @Test
  void aLocalStoreMovesToALocationWithItsPositionsAndIsNeverTakenForACache() {
    Path local = root.resolve("local");
    try (GraphStore store = GraphStore.open(local)) {
      store.write(record(P0, 0));
    }
    assertThatThrownBy(() -> open("local", location()))
        .hasMessageContaining("holds a store of its own");
    StoreTools.share(local, location());
    assertThatThrownBy(() -> StoreTools.share(local, location()))
        .hasMessageContaining("already holds a store");
    try (GraphStore store = open("cache", location())) {
      store.write(record(P0, 1));
    }
    assertThatThrownBy(() -> GraphStore.open(root.resolve("cache")))
        .hasMessageContaining("cache of a shared store");
    StoreTools.backup(location(), root, root.resolve("backup"));
    StoreTools.restore(root.resolve("backup"), root.resolve("restored"));
    try (GraphStore store = GraphStore.open(root.resolve("restored"))) {
      assertThat(ids(store)).containsExactlyInAnyOrder("t-0:0", "t-0:1");
    }
  }

  @Test
  void aReaderNeverAdoptsAManifestThatAStalledWriterPutInATrimmedSlot() throws Exception {
    Path first = Path.of("manifests", "000000000000000000.manifest");
    GraphStore.open(root.resolve("stalled")).close();
    try (GraphStore writer = open("writer", location())) {
      AtomicBoolean overtaken = new AtomicBoolean();
      SharedLocation slow =
          intercept(
              (method, call) -> {
                if (method.equals("read") && !overtaken.getAndSet(true)) {
                  for (int offset = 0; offset < 20; offset++) {
                    writer.write(WriteBatch.builder().position("t", 0, offset).build());
                    writer.flush();
                  }
                  Files.copy(
                      root.resolve("stalled").resolve(first),
                      root.resolve("shared").resolve(first));
                }
                return call.call();
              });
      try (GraphStore reader = GraphStore.follow(root.resolve("reader"), options(slow))) {
        reader.refresh();
        assertThat(reader.positions()).containsEntry(P0, new Position(19, null));
      }
    }
  }

  @Test
  void deniedWritesAreAWarningWithoutAGapUntilACommitSucceeds() {
    Set<String> denied = ConcurrentHashMap.newKeySet();
    AtomicReference<GraphStore> watched = new AtomicReference<>();
    List<Boolean> warnedAtEachRequest = new CopyOnWriteArrayList<>();
    SharedLocation location =
        intercept(
            (method, call) -> {
              if (watched.get() != null) {
                warnedAtEachRequest.add(!watched.get().warnings().isEmpty());
              }
              if (denied.contains(method)) {
                throw new IOException("Access denied to " + method);
              }
              return call.call();
            });
    try (GraphStore store = open("a", location)) {
      assertThat(store.warnings()).isEmpty();
      denied.addAll(List.of("upload", "create"));
      store.write(record(P0, 0));
      assertThat(store.flush(Duration.ZERO)).isFalse();
      await().until(() -> !store.warnings().isEmpty());
      assertThat(store.warnings()).extracting(Warning::code).containsExactly("commits_failing");
      assertThat(store.warnings().get(0).detail()).contains("Access denied to upload");

      watched.set(store);
      await().until(() -> warnedAtEachRequest.size() > 10);
      assertThat(store.stats().sharedLocationError()).contains("Access denied to upload");
      denied.remove("upload");
      await().until(() -> store.warnings().toString().contains("Access denied to create"));
      watched.set(null);
      assertThat(warnedAtEachRequest).containsOnly(true);

      denied.clear();
      store.flush();
      assertThat(store.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "b"})
  void aReadMendsAFlippedBitInTheCache(String cache) throws IOException {
    try (GraphStore writer = open("a", location())) {
      fill(writer);
      try (GraphStore follower = GraphStore.follow(root.resolve("b"), options(location()))) {
        // Until its indexes are built, the follower reads the segment by itself.
        await().until(() -> TestStores.files(root.resolve(cache), ".idx").size() == 6);
        Path segment = TestStores.files(root.resolve(cache), ".seg").get(0);
        byte[] good = flipABitOfAValue(segment);
        assertFilled(cache.equals("a") ? writer : follower);
        assertThat(segment).hasBinaryContent(good);
      }
      writer.write(record(P0, 0));
      writer.flush();
    }
  }

  /** The block had been verified, so only a new check keeps the bit out of the merged run. */
  @Test
  void aMergeMendsAFlippedBitInTheCacheThoughAReadHasPassedThere() throws IOException {
    try (GraphStore store = open("a", location())) {
      fill(store);
      assertFilled(store);
      flipABitOfAValue(TestStores.files(root.resolve("a"), ".seg").get(0));
      store.compact();
      assertThat(store.failure()).isEmpty();
    }
    try (GraphStore store = open("b", location())) {
      assertFilled(store);
    }
  }

  @Test
  void aMergeMovesOnWhenItsDamagedInputHasBeenCompactedAway() throws IOException {
    AtomicReference<Runnable> beforeFetch = new AtomicReference<>();
    SharedLocation location =
        intercept(
            (method, call) -> {
              Runnable action = method.equals("read") ? beforeFetch.getAndSet(null) : null;
              if (action != null) {
                action.run();
              }
              return call.call();
            });
    try (GraphStore store = open("a", location)) {
      fill(store);
      flipABitOfAValue(TestStores.files(root.resolve("a"), ".seg").get(0));
      beforeFetch.set(
          () -> {
            try (GraphStore other = open("b", location())) {
              other.compact();
            }
          });
      store.compact();
      assertThat(beforeFetch).hasNullValue();
      assertThat(store.failure()).isEmpty();
      assertFilled(store);
    }
  }

  @Test
  void aWriteThatNeedsADamagedSegmentWhichIsGoneResumesAsAfterAFence() throws IOException {
    try (GraphStore store =
        GraphStore.open(
            root.resolve("a"), options(location()).withRefreshInterval(Duration.ofDays(1)))) {
      store.refresh();
      TestStores.load(
          store,
          200,
          (batch, i) -> batch.update(TestStores.row("m", "k" + "x".repeat(1_000) + i, filled(i))));
      store.flush();
      try (GraphStore other = open("b", location())) {
        other.compact();
      }
      try (RandomAccessFile file =
          new RandomAccessFile(
              TestStores.files(root.resolve("a"), ".ledger").get(0).toFile(), "rw")) {
        file.seek(file.length() / 2);
        file.write(new byte[100]);
      }
      Runnable deleteAll =
          () ->
              TestStores.load(
                  store,
                  200,
                  (batch, i) -> batch.update(TestStores.row("m", "k" + "x".repeat(1_000) + i)));

      assertThatThrownBy(deleteAll::run)
          .isInstanceOf(FencedException.class)
          .hasMessageContaining("is damaged");
      assertThat(store.failure()).isEmpty();
      assertFilled(store);
      deleteAll.run();
      assertThat(ids(store)).isEmpty();
      assertThatThrownBy(store::flush).isInstanceOf(FencedException.class);
    }
  }

  @Test
  void aRemovalAppliesToAnotherWritersCommitThatWasNotSeenYet() {
    Map<String, Object> properties = new HashMap<>();
    IntStream.range(0, 400).forEach(i -> properties.put("p" + i, 1));
    try (GraphStore late =
            GraphStore.open(
                root.resolve("a"), options(location()).withRefreshInterval(Duration.ofDays(1)));
        GraphStore first = open("b", location())) {
      late.refresh();
      first.write(
          WriteBatch.builder()
              .upsert(Entity.of("e", "t").withProperties(PropertyMap.of(properties)))
              .build());
      first.flush();
      properties.replaceAll((name, value) -> null);
      late.write(
          WriteBatch.builder()
              .patch(Entity.of("e", "t").withProperties(PropertyMap.of(properties)))
              .build());
      late.flush();
      try (Snapshot graph = late.snapshot()) {
        assertThat(graph.entity("e")).contains(Entity.of("e", "t"));
      }
    }
  }

  @Test
  void aDetachTrustsNoEarlierCheckOfTheKeysThatItCopies() throws IOException {
    try (GraphStore store = open("a", location())) {
      TestStores.load(
          store, 2_000, (batch, i) -> batch.upsert(Relationship.of("hub", "t", "e" + i)));
      store.flush();
      try (Snapshot graph = store.snapshot()) {
        assertThat(graph.counts().dangling()).isEqualTo(2_000);
      }
      try (RandomAccessFile file =
          new RandomAccessFile(
              TestStores.files(root.resolve("a"), ".edges.seg").get(0).toFile(), "rw")) {
        file.seek(32 + 16 * 3_000); // The far end of the middle row.
        file.writeInt(0);
      }
      store.write(WriteBatch.builder().detachEntity("hub").build());
    }
    try (GraphStore store = open("b", location());
        Snapshot graph = store.snapshot()) {
      assertThat(graph.counts()).isEqualTo(new Counts(0, 0, 0));
    }
  }

  private static void fill(GraphStore store) {
    TestStores.load(store, 200, (batch, i) -> batch.upsert(filled(i)));
    store.flush();
  }

  private static void assertFilled(GraphStore store) {
    try (Snapshot graph = store.snapshot()) {
      IntStream.range(0, 200).forEach(i -> assertThat(graph.entity("e" + i)).contains(filled(i)));
    }
  }

  private static Entity filled(int number) {
    return TestStores.entity("e" + number, "{\"p\":\"" + "x".repeat(1_000) + number + "\"}");
  }

  /** Changes the file in place, as a disk would, and returns what it held. */
  private static byte[] flipABitOfAValue(Path segment) throws IOException {
    byte[] good = Files.readAllBytes(segment);
    try (RandomAccessFile file = new RandomAccessFile(segment.toFile(), "rw")) {
      file.seek(new String(good, StandardCharsets.ISO_8859_1).indexOf("xxxx", good.length / 2));
      file.write('x' ^ 1);
    }
    return good;
  }

  private interface Interceptor {
    Object around(String method, Callable<Object> call) throws Exception;
  }

  private SharedLocation intercept(Interceptor interceptor) {
    SharedLocation real = location();
    return (SharedLocation)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {SharedLocation.class},
            (proxy, method, arguments) ->
                method.getName().equals("uri")
                    ? real.uri()
                    : interceptor.around(method.getName(), () -> invoke(method, real, arguments)));
  }

  private static Object invoke(Method method, Object target, Object[] arguments) throws Exception {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw (Exception) e.getCause();
    }
  }

  private SharedLocation location() {
    return SharedLocation.inFolder(root.resolve("shared"));
  }

  private GraphStore open(String cache, SharedLocation location) {
    return GraphStore.open(root.resolve(cache), options(location));
  }

  private static StoreOptions options(SharedLocation location) {
    return StoreOptions.DEFAULTS
        .withSharedLocation(location)
        .withRefreshInterval(Duration.ofMillis(20))
        .withFlushInterval(Duration.ofDays(1));
  }

  private static WriteBatch record(Partition partition, int offset) {
    return WriteBatch.builder()
        .expect(partition, offset == 0 ? null : new Position(offset, null))
        .upsert(Entity.of(partition + ":" + offset, "t"))
        .position(partition, new Position(offset + 1L, null))
        .build();
  }

  private static List<String> ids(GraphStore store) {
    try (Snapshot graph = store.snapshot()) {
      return graph.entities().map(Entity::id).toList();
    }
  }
}
