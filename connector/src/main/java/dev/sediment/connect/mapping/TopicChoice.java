package dev.sediment.connect.mapping;

import dev.sediment.schemas.codec.Messages;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * The topics of a mapping.
 *
 * @param text a topic's name, or the text of the pattern
 * @param pattern null for one topic. As with Connect's own, it must match the whole name.
 */
record TopicChoice(String text, @Nullable Pattern pattern) {
  private static final Pattern TOPIC = Pattern.compile("[a-zA-Z0-9._-]{1,249}");

  /** Stands in where the setting is missing or wrong. */
  static final TopicChoice NONE = new TopicChoice("", null);

  static TopicChoice named(String topic) {
    if (!TOPIC.matcher(topic).matches()) {
      throw new IllegalArgumentException(
          Messages.quote(topic)
              + " is not the name of one topic; for several topics, use topic.regex");
    }
    return new TopicChoice(topic, null);
  }

  static TopicChoice matching(String regex) {
    try {
      return new TopicChoice(regex, Pattern.compile(regex));
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "the pattern is malformed at column " + (e.getIndex() + 1) + ": " + e.getDescription(),
          e);
    }
  }

  boolean includes(String topic) {
    return pattern == null ? text.equals(topic) : pattern.matcher(topic).matches();
  }

  /** Names the topics in a message. */
  String describe() {
    return (pattern == null ? "topic " : "the topics that match ") + Messages.quote(text);
  }
}
