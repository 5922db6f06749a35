package dev.sediment.cli.suggest.sampling;

import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.samples.SampleFile;
import dev.sediment.cli.samples.SampleRecords;
import dev.sediment.cli.samples.SampleTopics;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.connect.mapping.MappingSettings;
import dev.sediment.connect.mapping.row.Debezium;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Samples the files that {@code map} takes. */
public final class FileSampler {
  private final SampleSet samples;
  private final @Nullable String topic;

  /**
   * Creates one that fills a set.
   *
   * @param topic the topic of samples that name none; else a change's table, or the file's name
   */
  public FileSampler(SampleSet samples, @Nullable String topic) {
    this.samples = samples;
    this.topic = topic;
  }

  /** Reads the files to their ends. A sample that cannot be read is reported, and fails this. */
  public void read(List<String> files, Terminal terminal) throws IOException {
    int bad = 0;
    for (String file : files) {
      SampleRecords records =
          new SampleRecords(
              new MappingSettings(Map.of()).byTopic(),
              topic != null ? topic : SampleTopics.of(file),
              List.of());
      bad += SampleFile.read(file, terminal, sample -> add(sample, records.record(sample)));
    }
    if (bad > 0) {
      throw new CommandException(count(bad, "sample") + " cannot be read");
    }
  }

  private void add(@Nullable Object given, SinkRecord record) {
    Sample sample = Sample.of(record.topic(), record);
    boolean alone = !(given instanceof Map<?, ?> parts && SampleRecords.isRecord(parts));
    boolean named = !alone && given instanceof Map<?, ?> whole && whole.containsKey("topic");
    Map<?, ?> value = sample.fields();
    if (alone && topic == null && value.containsKey("topic") && value.containsKey("value")) {
      throw new IllegalArgumentException(
          "it has \"topic\" and \"value\", but also a field that a record does not have: remove"
              + " that, or pass --topic if the sample is a value alone");
    }
    if (!named && Debezium.isSkipped(value, sample::key)) {
      return;
    } else if (Debezium.isEnvelope(value)) {
      String table = named || topic != null ? null : topicOfChange(value);
      samples.add(table == null ? sample : Sample.of(table, record));
      return;
    }
    // A row alone does not tell whether its records have keys, so the draft must not need them.
    samples.add(alone ? Sample.of(record.topic(), withoutKey(record)) : sample);
  }

  private static SinkRecord withoutKey(SinkRecord record) {
    return new SinkRecord(
        record.topic(), 0, null, null, null, record.value(), record.kafkaOffset());
  }

  /** Returns Debezium's own name for the topic of a change's table. */
  private static @Nullable String topicOfChange(Map<?, ?> change) {
    return change.get("source") instanceof Map<?, ?> source
            && source.get("name") instanceof String server
            && source.get(source.containsKey("schema") ? "schema" : "db") instanceof String schema
            && source.get("table") instanceof String table
        ? server + "." + schema + "." + table
        : null;
  }
}
