package dev.sediment.cli.samples;

import dev.sediment.cli.terminal.CommandException;
import dev.sediment.connect.mapping.MappedTopics;
import dev.sediment.schemas.codec.Messages;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Derives a topic's name from a file's, for samples that name no topic: the rows in books.jsonl
 * belong to the topic books.
 */
public final class SampleTopics {
  private static final Pattern FOREIGN_LETTER = Pattern.compile("[\\p{L}&&[^A-Za-z]]");

  private SampleTopics() {}

  /** Returns a sample's topic, or refuses a name that Kafka would. */
  public static String requireLegal(String topic) {
    if (!topic.matches("(?!\\.\\.?$)[A-Za-z0-9._-]{1,249}")) {
      throw new CommandException(
          "no Kafka topic can be named %s: a name has only letters, digits and . _ -"
              .formatted(Messages.quote(topic)));
    }
    return topic;
  }

  /** Returns the file's name without its endings, in the characters that Kafka allows. */
  public static String of(String file) {
    String name =
        String.valueOf(Path.of(file).getFileName())
            .replaceFirst("(?i)(\\.(jsonl?|ndjson|txt|log))?(\\.gz)?$", "");
    String unaccented = Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
    // Other letters are spelt by their numbers, so that two files do not become one topic.
    String topic =
        FOREIGN_LETTER
            .matcher(unaccented)
            .replaceAll(letter -> "u" + Integer.toHexString(letter.group().codePointAt(0)))
            .replaceAll("[^A-Za-z0-9._-]+", "_");
    return topic.matches("[._-]*") ? "rows" : topic;
  }

  /** Returns the topic that is named after a file, if a mapping names it. */
  public static @Nullable String ifMapped(String file, MappedTopics mapped) {
    return mapped.names().contains(of(file)) ? of(file) : null;
  }
}
