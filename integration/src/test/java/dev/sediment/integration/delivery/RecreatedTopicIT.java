package dev.sediment.integration.delivery;

import static dev.sediment.integration.delivery.Topics.fill;
import static dev.sediment.integration.delivery.Topics.ids;
import static dev.sediment.integration.support.SharedBroker.newTopic;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A topic that is deleted and created again has the old one's name and offsets. */
class RecreatedTopicIT {
  private final String topic = newTopic("recreated", 1);

  @ParameterizedTest(name = "while {0}, with {1} records in place of 10")
  @CsvSource({"running, 4", "running, 30", "paused, 4", "paused, 30", "stopped, 30"})
  void theTaskFailsAndAppliesNothingOfTheNewTopic(String state, int records) {
    fill(topic, 0, ids("old", 0, 10));
    try (Sink sink = new Sink(topic).start().awaitCommitted(topic)) {
      switch (state) {
        case "paused" -> sink.pause();
        case "stopped" -> sink.stop();
        default -> {}
      }
      Topics.recreate(topic, ids("new", 0, records));

      assertThat(sink.resume().awaitFailure())
          .contains("Topic " + topic + " was deleted and created again", "reset its offsets");
      assertThat(sink.durableIds()).containsExactlyInAnyOrderElementsOf(ids("old", 0, 10));
    }
  }

  /** Connect's reset then names only the other topic, as Kafka drops a deleted topic's offsets. */
  @Test
  void aResetAcceptsTheNewTopicAndReplaysOverTheGraph() {
    String other = newTopic("other", 1);
    fill(topic, 0, ids("old", 0, 10));
    fill(other, 0, List.of("other"));
    try (Sink sink = new Sink(topic + "," + other).start()) {
      sink.awaitCommitted(topic).awaitCommitted(other).stop();
      Topics.recreate(topic, ids("new", 0, 4));

      sink.resetOffsets().requireOk();
      sink.resume().query.awaitReady();
      assertThat(sink.ids()).hasSize(15).containsAll(ids("new", 0, 4));
    }
  }
}
