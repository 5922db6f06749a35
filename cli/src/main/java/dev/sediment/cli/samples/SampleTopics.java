package dev.sediment.cli.samples;

import dev.sediment.connect.mapping.MappedTopics;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Names the topic of rows that come alone after their file: books.jsonl holds the topic books. */
public final class SampleTopics {
  private SampleTopics() {}

  /** Returns the file's name without its endings, in the characters that Kafka allows. */
  public static String of(String file) {
    String topic =
        String.valueOf(Path.of(file).getFileName())
            .replaceFirst("(?i)(\\.(jsonl?|ndjson|txt|log))?(\\.gz)?$", "")
            .replaceAll("[^A-Za-z0-9._-]+", "_");
    return topic.matches("[._-]*") ? "rows" : topic;
  }

  /** Returns the topic that is named after a file, if a mapping names it. */
  public static @Nullable String ifMapped(String file, MappedTopics mapped) {
    return mapped.names().contains(of(file)) ? of(file) : null;
  }
}
