package dev.sediment.cli;

import dev.sediment.cli.samples.SampleRecords;
import dev.sediment.connect.records.RecordDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a topic and a key to samples that have none. */
final class SampleFlags {
  @Option(
      names = "--topic",
      paramLabel = "T",
      description =
          "The topic of samples that name none. Default: the only mapped topic, or the"
              + " file's name if that topic is mapped.")
  private @Nullable String topic;

  @Option(
      names = "--key",
      paramLabel = "FIELD",
      split = ",",
      description = "The fields that form the key of a sample that is only a value. Default: id.")
  private List<String> keyFields = new ArrayList<>();

  boolean areGiven() {
    return topic != null || !keyFields.isEmpty();
  }

  SampleRecords recordsFor(RecordDecoder decoder) {
    return new SampleRecords(decoder.mappedTopics(), topic, keyFields);
  }
}
