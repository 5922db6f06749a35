package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.JsonClient.Response;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Connect's offsets API changes the store's positions, or is refused. */
class AlterOffsetsIT {
  private final String topic = newTopic("alter", 2);

  @BeforeEach
  void fillTopic() {
    fill(topic, 0, ids("a", 0, 10));
    fill(topic, 1, ids("b", 0, 10));
  }

  @Test
  void offsetsMoveForwardsAndBackwardsAndCanBeReset() {
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      sink.stop();
      fill(topic, 0, ids("a", 10, 20));
      sink.setOffset(topic, 0, 18L).requireOk();
      sink.setOffset(topic, 1, 7L).requireOk();
      assertReplays(sink, 2 + 3);
      assertThat(sink.durableIds()).hasSize(22).doesNotContainAnyElementsOf(ids("a", 10, 18));

      sink.setOffset(topic, 1, null).requireOk();
      assertReplays(sink, 10);

      sink.resetOffsets().requireOk();
      assertReplays(sink, 30);
      assertThat(sink.durableIds()).hasSize(30);
    }
  }

  @Test
  void aChangeThatCouldNotTakeEffectIsRefused() throws IOException {
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      sink.stop();
      Map<TopicPartition, Long> committed = sink.committed();
      assertRefused(sink.setOffset(topic, 0, 11L), "offset 11 is outside " + topic + "-0");
      assertRefused(sink.setOffset(topic, 2, 0L), "there is no partition " + topic + "-2");

      // What a worker sees when the task has moved on: first no store, then one left behind.
      Path elsewhere = sink.loseStore();
      assertRefused(sink.resetOffsets(), "this worker has no store in " + sink.store);
      sink.set("store.dir", elsewhere.toString()).submit();
      assertRefused(sink.resetOffsets(), "the connector last wrote the store");
      fill(topic, 0, ids("a", 10, 20));
      Topics.expireBefore(topic, 15);
      assertRefused(sink.resetOffsets(), "the connector last wrote the store");
      assertThat(sink.committed()).isEqualTo(committed);

      // Once the task has failed on that store, it is the one in use, and a reset is the remedy.
      assertThat(sink.resume().awaitFailure()).contains("offsets 10 to 14");
      sink.stop();
      sink.resetOffsets().requireOk();
      sink.resume().awaitCommitted(topic);
      assertThat(sink.ids()).hasSize(25);
    }
  }

  private void assertReplays(Sink sink, int records) {
    sink.resume().query.awaitReady();
    sink.awaitCommitted(topic);
    await().untilAsserted(() -> assertThat(sink.records("applied")).isEqualTo(records));
    sink.stop();
  }

  private static void assertRefused(Response response, String reason) {
    assertThat(response.ok()).isFalse();
    assertThat(response.body()).contains(reason);
  }
}
