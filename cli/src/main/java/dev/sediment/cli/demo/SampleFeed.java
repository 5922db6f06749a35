package dev.sediment.cli.demo;

import static dev.sediment.cli.samples.SampleTopics.requireLegal;
import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.events.Publisher;
import dev.sediment.cli.samples.SampleFile;
import dev.sediment.cli.samples.SampleRecords;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.codec.Messages;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.connect.sink.SinkRecord;

/** The samples of one run, read and tried with the mappings before anything starts. */
final class SampleFeed {
  private static final int MOST_PARTITIONS = 1000;

  private final Spool spool;
  private final MappedSettings settings;
  private final RecordDecoder decoder;
  private final Map<String, Integer> partitions = new TreeMap<>();
  private final Map<String, Long> unread = new TreeMap<>();

  private long bad;

  SampleFeed(Spool spool, MappedSettings settings, RecordDecoder decoder) {
    this.spool = spool;
    this.settings = settings;
    this.decoder = decoder;
    settings.namedTopics().forEach(topic -> partitions.put(requireLegal(topic), 1));
  }

  /**
   * Takes in all samples, and reports with its line each one that the mappings refuse. Those are
   * kept, for the connector to deal with. A sample that makes no record at all ends the demo.
   */
  void read(List<String> files, SampleRecords samples, Terminal terminal) throws IOException {
    long refused = 0;
    for (String file : files) {
      samples.beginFile(file);
      refused += SampleFile.read(file, terminal, sample -> add(samples.record(sample)));
    }
    if (refused > bad) {
      throw new CommandException(count(refused - bad, "sample") + " cannot be published");
    }
    samples.misspeltTopics().forEach(terminal::note);
    unread.forEach(
        (topic, number) ->
            terminal.note(
                "The connector does not read the topic %s, so the demo leaves out %s."
                    .formatted(Messages.quote(topic), count(number, "sample"))));
    if (spool.size() == 0) {
      throw new CommandException("there are no samples of a topic that the connector reads");
    }
  }

  /** Returns the topics to create, each with its number of partitions. */
  Map<String, Integer> partitions() {
    return Collections.unmodifiableMap(partitions);
  }

  long records() {
    return spool.size();
  }

  /** Returns how many of the records the mappings refused. */
  long bad() {
    return bad;
  }

  void send(String servers, ProgressLine progress) throws IOException {
    try (Publisher publisher = Publisher.connect(servers, new Properties())) {
      spool.send(0, "sample", publisher, progress);
    }
  }

  private void add(SinkRecord sample) throws IOException {
    // Without mappings, map needs no topic for an event.
    String topic = sample.topic().isEmpty() ? settings.topicOfEvents() : sample.topic();
    if (!settings.reads(topic)) {
      unread.merge(topic, 1L, Long::sum);
      return;
    } else if (sample.kafkaPartition() >= MOST_PARTITIONS) {
      throw new IllegalArgumentException(
          "the demo supports only partitions 0 to " + (MOST_PARTITIONS - 1));
    }
    SinkRecord record = WireRecords.encode(requireLegal(topic), sample);
    partitions.merge(topic, record.kafkaPartition() + 1, Math::max);
    spool.add(WireRecords.toProduce(record));
    try {
      decoder.read(record);
    } catch (BadEventException e) {
      bad++;
      throw e;
    }
  }
}
