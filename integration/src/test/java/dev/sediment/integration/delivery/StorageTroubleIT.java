package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Ports;
import dev.sediment.integration.support.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.GroupState;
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
      sink.restart().query.awaitCaughtUp(topic);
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
      sink.restart();

      mount.restore();
      fill(topic, 0, ids("a", 10, 20));
      assertThat(sink.awaitCommitted(topic).ids()).hasSize(20);
      sink.awaitJmx(jmx -> assertThat(jmx).containsEntry("records-applied-total", "20"));
    }
  }

  @Test
  void aTaskThatStartsWithoutItsSharedLocationWaitsSaysWhyAndCanBeStopped() throws IOException {
    String topic = newTopic("unreachable", 1);
    fill(topic, 0, ids("a", 0, 10));
    try (Sink sink = new Sink(topic)) {
      Mount mount = new Mount(sink);
      sink.start().awaitCommitted(topic).stop();
      fill(topic, 0, ids("a", 10, 20));
      mount.remove();

      awaitWaiting(sink);
      assertThat(sink.notReadyReason()).contains(mount.link.toString());
      assertThat(sink.log()).contains("Connector " + sink.name + " is waiting for its shared");
      assertThat(sink.query.send("GET", "/v1/entities/a0", null).status()).isEqualTo(503);
      sink.stop();
      assertThat(Ports.isFree(sink.query.port())).isTrue();
      assertThat(sink.log()).doesNotContain("Graceful stop of task " + sink.name);
      assertThat(sink.committed().values()).containsExactly(10L);

      awaitWaiting(sink);
      mount.restore();
      sink.query.awaitReady();
      assertThat(sink.awaitCommitted(topic).ids()).hasSize(20);
      assertThat(sink.records("applied")).isEqualTo(10);
    }
  }

  private static void awaitWaiting(Sink sink) {
    sink.resume().worker.rest().awaitRunning(sink.name, 1);
    await().until(() -> sink.notReadyReason().contains("Waiting for the shared location"));
    await().until(() -> Topics.state(sink.group()) == GroupState.STABLE);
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

  /**
   * A sink's shared folder, which can be put out of reach. It is a link that is replaced in one
   * step: were its name free for a moment, the store would create a new folder there.
   */
  private static final class Mount {
    private final Path link;
    private final Path folder;
    private final Path noFolder;

    Mount(Sink sink) throws IOException {
      link = sink.store.resolveSibling("mount");
      folder = Files.createDirectory(sink.store.resolveSibling("mounted"));
      noFolder = Files.createFile(sink.store.resolveSibling("unmounted"));
      restore();
      sink.set("store.shared.uri", link.resolve("graph").toUri().toString());
    }

    void remove() throws IOException {
      pointAt(noFolder);
    }

    void restore() throws IOException {
      pointAt(folder);
    }

    private void pointAt(Path target) throws IOException {
      Path next = Files.createSymbolicLink(link.resolveSibling("next-mount"), target);
      Files.move(next, link, StandardCopyOption.ATOMIC_MOVE);
    }
  }
}
