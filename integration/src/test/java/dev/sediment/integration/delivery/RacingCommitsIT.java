package dev.sediment.integration.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.TestLocation;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Position;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Stores that commit without pause, so that most commits race for the same manifest name. Workers
 * commit too rarely to show how a real S3 server answers the loser of such a race.
 */
class RacingCommitsIT {
  private static final int WRITERS = 4;
  private static final int COMMITS = TestLocation.REAL_S3 ? 100 : 10;

  @Test
  void everyCommitIsKept() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
    try (TestLocation location = TestLocation.inFolderOrOnRealS3()) {
      List<Callable<Void>> writers =
          IntStream.range(0, WRITERS).mapToObj(partition -> writer(location, partition)).toList();
      for (Future<Void> writer : threads.invokeAll(writers)) {
        writer.get();
      }

      assertThat(location.problems()).isEmpty();
      try (GraphStore replica = location.replica();
          Snapshot graph = replica.snapshot()) {
        assertThat(graph.entityCount()).isEqualTo((long) WRITERS * COMMITS);
        assertThat(graph.positions().values())
            .hasSize(WRITERS)
            .extracting(Position::nextOffset)
            .containsOnly((long) COMMITS);
      }
    } finally {
      threads.shutdown();
    }
  }

  private static Callable<Void> writer(TestLocation location, int partition) {
    return () -> {
      try (GraphStore store = GraphStore.open(Folders.fresh("cache"), location.options())) {
        for (int offset = 0; offset < COMMITS; offset++) {
          store.write(
              WriteBatch.builder()
                  .upsert(Entity.of(partition + ":" + offset, "receipt"))
                  .position("racing", partition, offset + 1)
                  .build());
          store.flush();
        }
      }
      return null;
    };
  }
}
