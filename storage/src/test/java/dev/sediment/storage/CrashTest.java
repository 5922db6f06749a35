package dev.sediment.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.StorageStats;
import dev.sediment.storage.testing.MemoryDisk;
import dev.sediment.storage.testing.Model;
import dev.sediment.storage.testing.RandomChanges;
import dev.sediment.storage.testing.Seeds;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One history, broken at every single file operation. */
class CrashTest {
  private static final StoreOptions OPTIONS = StoreOptions.DEFAULTS.withCompactionThreshold(100);
  private static final int SHARD_ROWS = 14;
  private static final int BATCHES = 5;

  private record Wreck(String operation, MemoryDisk disk, int acknowledged) {}

  /** Flushes, compacts and reopens, and counts the batches that it was told are durable. */
  private static final class History {
    final List<List<Change>> batches;
    final List<Model> models = new ArrayList<>(List.of(Model.EMPTY));
    volatile int acknowledged;

    History(long seed) {
      batches = Stream.generate(new RandomChanges(seed)::batch).limit(BATCHES).toList();
      batches.forEach(batch -> models.add(models.get(models.size() - 1).apply(batch)));
    }

    void play(MemoryDisk disk) {
      acknowledged = 0;
      for (int last : new int[] {3, BATCHES}) {
        try (GraphStore store = TestStores.open(disk, OPTIONS, SHARD_ROWS)) {
          for (int number = acknowledged + 1; number <= last; number++) {
            store.write(TestStores.batch(batches.get(number - 1), number));
            store.flush();
            acknowledged = number;
          }
          store.compact();
        }
      }
    }

    /** The store is at a commit no older than the last acknowledged one, with nothing left over. */
    void assertRecovers(Wreck wreck) {
      try (GraphStore store = TestStores.open(wreck.disk(), OPTIONS, SHARD_ROWS);
          Snapshot graph = store.snapshot()) {
        int recovered = TestStores.batches(graph.positions());
        assertThat(recovered).isBetween(wreck.acknowledged(), wreck.acknowledged() + 1);
        models.get(recovered).assertContentOf(graph);
        List<String> files = wreck.disk().files().stream().map(Path::toString).toList();
        assertThat(files).filteredOn(name -> name.endsWith(".manifest")).hasSize(1);
        assertThat(files)
            .filteredOn(name -> name.endsWith(".seg"))
            .hasSize(store.stats().runs().stream().mapToInt(StorageStats.Run::segments).sum());
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("at " + wreck.operation(), e);
      }
      assertThat(wreck.disk().files()).noneMatch(path -> path.toString().endsWith(".tmp"));
      TestStores.assertSound(wreck.disk());
    }
  }

  @Test
  void aCrashAtAnyOperationLeavesTheLastCommit() {
    Seeds.run(
        "crashes",
        1,
        30,
        seed -> {
          History history = new History(seed);
          Random random = new Random(seed);
          MemoryDisk disk = new MemoryDisk();
          List<Wreck> wrecks = new ArrayList<>();
          disk.observe(
              operation -> {
                for (MemoryDisk.Crash crash : MemoryDisk.Crash.values()) {
                  wrecks.add(
                      new Wreck(
                          crash + " before " + operation,
                          disk.after(crash, random),
                          history.acknowledged));
                }
              });
          history.play(disk);
          assertThat(wrecks).hasSizeGreaterThan(300);
          for (Wreck wreck : wrecks) {
            history.assertRecovers(wreck);
            // Recovery deletes files. That must be safe even if the power fails right after it.
            history.assertRecovers(
                new Wreck(
                    wreck.operation() + ", twice",
                    wreck.disk().after(MemoryDisk.Crash.POWER_PARTLY, random),
                    wreck.acknowledged()));
          }
        });
  }

  @Test
  void aFullDiskAtAnyOperationReachesTheWriterAndLosesNothing() {
    Seeds.run(
        "full disk",
        1,
        10,
        seed -> {
          History history = new History(seed);
          MemoryDisk healthy = new MemoryDisk();
          history.play(healthy);
          int reported = 0;
          for (int operation = 0; operation < healthy.operations(); operation++) {
            int first = operation;
            int last = operation % 2 == seed % 2 ? first : Integer.MAX_VALUE;
            MemoryDisk disk = new MemoryDisk();
            disk.failAt(number -> number >= first && number <= last, "No space left on device");
            try {
              history.play(disk);
            } catch (StoreException e) {
              assertThat(e).hasMessageContaining("No space left on device");
              reported++;
            }
            assertThat(disk.mappings()).isZero();
            disk.failAt(number -> false, "");
            history.assertRecovers(
                new Wreck("failure of operation " + operation, disk, history.acknowledged));
          }
          assertThat(reported).isGreaterThan(healthy.operations() / 2);
        });
  }

  @Test
  void aFailedBackgroundCompactionStopsWritesButNotReads() {
    MemoryDisk disk = new MemoryDisk();
    AtomicBoolean full = new AtomicBoolean();
    disk.failAt(
        number -> full.get() && Thread.currentThread().getName().equals("sediment-compact"),
        "Disk full");
    GraphStore store = TestStores.open(disk, OPTIONS.withCompactionThreshold(2), SHARD_ROWS);
    full.set(true);
    for (String id : List.of("a", "b")) {
      store.write(WriteBatch.builder().upsert(Entity.of(id, "t")).build());
      store.flush(Duration.ZERO);
      await()
          .until(
              () -> store.stats().frozen().isEmpty() && store.stats().memTable().nodeRows() == 0);
    }
    await().until(() -> store.failure().isPresent());
    assertThatThrownBy(() -> store.write(WriteBatch.builder().deleteEntity("a").build()))
        .hasMessageContainingAll("Compaction failed", "Disk full");
    try (Snapshot graph = store.snapshot()) {
      assertThat(graph.entityCount()).isEqualTo(2);
    }
    assertThatThrownBy(store::close).isInstanceOf(StoreException.class);
    assertThat(disk.mappings()).isZero();
  }
}
