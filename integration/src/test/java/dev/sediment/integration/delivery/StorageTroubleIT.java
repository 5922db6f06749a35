package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Flushes that fail, and flushes that cannot keep up. */
class StorageTroubleIT {

  @Test
  void aFailedFlushFailsTheTaskIsNoBadRecordAndLosesNothing() throws IOException {
    String topic = newTopic("failing", 1);
    String deadLetters = newTopic("dead-letters", 1);
    fill(topic, 0, ids("a", 0, 10));
    try (Sink sink = new Sink(topic)) {
      sink.set("errors.tolerance", "all").set("errors.deadletterqueue.topic.name", deadLetters);
      sink.start().awaitCommitted(topic);
      Path scratch = sink.store.resolve(".tmp");
      Files.move(scratch, sink.store.resolveSibling("scratch"));
      Files.createFile(scratch);
      fill(topic, 0, ids("a", 10, 20));

      assertThat(sink.awaitFailure()).contains(scratch.toString(), "restart the task");
      assertThat(SharedBroker.endOffsets(deadLetters).values()).containsExactly(0L);
      assertThat(sink.committed().values()).containsExactly(10L);

      Files.delete(scratch);
      sink.worker.rest().restart(sink.name);
      sink.query.awaitCaughtUp(topic);
      assertThat(sink.ids()).containsExactlyInAnyOrderElementsOf(ids("a", 0, 20));
    }
  }

  /** Connect starts the next task after five seconds, beside one that still waits for its flush. */
  @Test
  void aTaskThatIsSlowToStopHandsOverItsStoreAndItsMetrics() throws Exception {
    String topic = newTopic("slow-stop", 1);
    try (Sink sink = new Sink(topic)) {
      Mount mount = new Mount(sink);
      sink.start().awaitCommitted(topic);
      mount.remove();
      fill(topic, 0, ids("a", 0, 10));
      sink.query.awaitCaughtUp(topic);
      sink.worker.rest().restart(sink.name);
      await().until(() -> sink.log().split("finished initialization and start", -1).length == 3);

      mount.restore();
      fill(topic, 0, ids("a", 10, 20));
      assertThat(sink.awaitCommitted(topic).ids()).hasSize(20);
      String applied = sink.name + "/0/records-applied-total";
      await().until(() -> "20".equals(WorkerInsides.of(sink.worker).get(applied)));
    }
  }

  /** No flush is slower than one to a shared location that has gone away. */
  @Test
  void stalledFlushesPauseTheConsumerInItsGroupWhileQueriesGoOn() throws IOException {
    Churn churn = new Churn(2);
    churn.send(100);
    try (Sink sink = new Sink(churn.topic)) {
      Mount mount = new Mount(sink);
      sink.set("memtable.flush.bytes", "131072")
          .set("consumer.override.max.poll.records", "100")
          .set("consumer.override.max.poll.interval.ms", "4000")
          .start()
          .awaitCommitted(churn.topic);
      List<String> members = sink.members();
      mount.remove();
      churn.send(8000);

      await().until(() -> !sink.query.stats().requiredAt("/storage/frozen").isEmpty());
      await()
          .during(Duration.ofSeconds(5))
          .failFast(() -> assertThat(sink.members()).isEqualTo(members))
          .until(() -> sink.query.stats().get("entities").asLong() < 4000);
      assertThat(sink.taskState()).isEqualTo("RUNNING");
      assertThat(sink.committed().values().stream().mapToLong(offset -> offset).sum())
          .isEqualTo(100);

      mount.restore();
      churn.assertServedBy(sink.query);
      assertThat(sink.members()).isEqualTo(members);
      await().until(() -> sink.records("applied") == churn.sent());
    }
  }

  /** A sink's shared folder, which can be put out of reach. */
  private static final class Mount {
    private final Path folder;
    private final Path away;

    Mount(Sink sink) throws IOException {
      folder = Files.createDirectory(sink.store.resolveSibling("mount"));
      away = sink.store.resolveSibling("unmounted");
      sink.set("store.shared.uri", folder.resolve("graph").toUri().toString());
    }

    void remove() throws IOException {
      Files.move(folder, away);
      Files.createFile(folder);
    }

    void restore() throws IOException {
      Files.delete(folder);
      Files.move(away, folder);
    }
  }
}
