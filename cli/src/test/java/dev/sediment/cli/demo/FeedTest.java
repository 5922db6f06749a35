package dev.sediment.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.cli.events.EventSource;
import dev.sediment.cli.events.Publisher;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a resumed demo sends. Each letter stands for one event. */
class FeedTest {
  private final Terminal terminal =
      new Terminal(
          InputStream.nullInputStream(),
          OutputStream.nullOutputStream(),
          OutputStream.nullOutputStream());
  private final MockProducer<byte[], byte[]> kafka =
      new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer());

  @TempDir Path dir;

  @Test
  void theSameEventsAreSentOnceAndAppendedOnesAfterThem() throws IOException {
    assertThat(feed("abc")).isEqualTo("abc");
    assertThat(feed("abc")).isEmpty();
    assertThat(feed("")).isEmpty();
    assertThat(feed("abcde")).isEqualTo("de");
  }

  @Test
  void changedEventsAreAllSentEvenIfAnEarlierRunHadThem() throws IOException {
    feed("abc");
    assertThat(feed("axc")).isEqualTo("axc");
    assertThat(feed("abc")).isEqualTo("abc");
    assertThat(feed("ab")).isEqualTo("ab");
  }

  @Test
  void afterAnInterruptedFeedNothingCountsAsSent() throws IOException {
    feed("abc");
    kafka.flushException = new KafkaException("cut short");
    assertThatThrownBy(() -> feed("xyz")).hasMessage("cut short");
    kafka.flushException = null;
    assertThat(feed("abc")).isEqualTo("abc");
  }

  @Test
  void theReceiptOfTheFirstReleaseIsStillRecognised() throws IOException {
    feed("x");
    try (DemoFolder folder = DemoFolder.lock(dir)) {
      Files.writeString(
          folder.receipt(), "2 9c1bec2d4b853317adaaefbb13e594167f1c89e7148083efac92c1b5fe46e851");
    }
    assertThat(feed("abc")).isEqualTo("c");
  }

  private String feed(String letters) throws IOException {
    EventSource source =
        receiver -> {
          for (int i = 0; i < letters.length(); i++) {
            receiver.accept(new Change.DeleteEntity(letters.substring(i, i + 1)), i + 1);
          }
          return letters.length();
        };
    kafka.clear();
    try (DemoFolder folder = DemoFolder.lock(dir);
        Feed feed = new Feed(folder)) {
      feed.read(List.of(source), terminal.progress("Reading"));
      folder.mark(folder.ownEventsMark());
      feed.send(new Publisher(kafka), terminal.progress("Sending"));
    }
    return kafka.history().stream()
        .map(record -> new String(record.key(), UTF_8))
        .collect(Collectors.joining());
  }
}
