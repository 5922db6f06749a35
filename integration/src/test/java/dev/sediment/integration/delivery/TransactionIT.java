package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.abort;
import static dev.sediment.integration.delivery.Topics.commit;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.QueryClient.await;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Aborted records and transaction markers take up offsets that are never delivered. */
class TransactionIT {
  private static final String WARNING = "does not set consumer.override.isolation.level";

  private final String topic = newTopic("transactions", 1);

  @Test
  void abortedRecordsNeverAppearAndMarkersRaiseNoAlarm() {
    try (var producer = Topics.transactionalProducer();
        Sink sink = new Sink(topic)) {
      commit(producer, topic, ids("a", 0, 3));
      abort(producer, topic, ids("x", 0, 3));
      commit(producer, topic, ids("a", 3, 6));
      abort(producer, topic, ids("x", 3, 6));
      sink.start();
      assertThat(sink.ids()).containsExactlyInAnyOrderElementsOf(ids("a", 0, 6));

      commit(producer, topic, ids("a", 6, 7));
      sink.awaitCommitted(topic).stop();
      Topics.expireBefore(topic, 18);
      commit(producer, topic, ids("a", 7, 8));
      sink.resume().awaitCommitted(topic);
      assertThat(sink.ids()).containsExactlyInAnyOrderElementsOf(ids("a", 0, 8));
      assertThat(sink.log()).doesNotContain(sink.name + " " + WARNING);
    }
  }

  @Test
  void anOpenTransactionDoesNotKeepTheStoreFromBeingReady() {
    try (var producer = Topics.transactionalProducer();
        Sink sink = new Sink(topic)) {
      commit(producer, topic, List.of("a"));
      producer.beginTransaction();
      Topics.fill(producer, topic, 0, List.of("b"));
      assertThat(sink.start().ids()).containsExactly("a");

      producer.commitTransaction();
      await().untilAsserted(() -> assertThat(sink.ids()).containsExactlyInAnyOrder("a", "b"));
    }
  }

  @Test
  void withoutReadCommittedTheTaskWarns() {
    try (var producer = Topics.transactionalProducer();
        Sink sink = new Sink(topic).unset("consumer.override.isolation.level")) {
      commit(producer, topic, List.of("a"));
      sink.start();
      assertThat(sink.ids()).containsExactly("a");
      assertThat(sink.log()).contains(sink.name + " " + WARNING);
    }
  }
}
