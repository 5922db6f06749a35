package dev.sediment.cli.samples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Utf8;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One setting of a properties file, as it is written. {@link Properties} parses it; this adds the
 * line, and finds what Kafka would not read as it was meant.
 *
 * @param number the line on which it begins
 * @param text all its lines
 * @param utf8 whether it was UTF-8, and not ISO 8859-1
 */
record PropertyLine(int number, String text, boolean utf8) {
  private static final Pattern NO_SETTING = Pattern.compile("(?s)[ \t\f]*([#!].*|\\\\)?");
  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(u\\p{XDigit}{4}|.)");
  private static final String MEANT_ESCAPES = "tnrf\\:=#! \n";
  private static final Pattern WINDOWS_PATH = Pattern.compile("[=\\s][A-Za-z]:\\\\[^\\\\\\s]");
  private static final Pattern WORD = Pattern.compile("[\\w\\P{ASCII}]++");
  private static final Pattern SECRET =
      Pattern.compile("(?i)password|secret|token|jaas|credential|user\\.info|keystore\\.key");

  /** Cuts a file into its settings. Kafka reads ISO 8859-1, but most editors write UTF-8. */
  static List<PropertyLine> split(byte[] bytes) {
    List<String> lines = new String(bytes, ISO_8859_1).lines().toList();
    List<PropertyLine> settings = new ArrayList<>();
    for (int first = 0, end; first < lines.size(); first = end) {
      end = first + 1;
      if (!NO_SETTING.matcher(lines.get(first)).matches()) {
        while (end < lines.size() && goesOn(lines.get(end - 1))) {
          end++;
        }
        settings.add(decode(first + 1, String.join("\n", lines.subList(first, end))));
      }
    }
    return settings;
  }

  /** Returns the key and the value, or throws an {@link IllegalArgumentException}. */
  Map.Entry<String, String> parse() throws IOException {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "\\u must be followed by four hexadecimal digits; write each backslash twice, as in"
              + " C:\\\\users, or use / in a path",
          e);
    }
    String key = properties.stringPropertyNames().stream().findAny().orElse("");
    // Any text loads as properties, JSON behind a comment or in a code fence too.
    if (key.matches("[{\\[\"].*")) {
      throw new IllegalArgumentException("not valid JSON: settings must begin with {");
    }
    return Map.entry(key, properties.getProperty(key, ""));
  }

  /** Says how a worker would misread UTF-8, and what to write. It repeats no part of a secret. */
  Optional<String> encodingWarning(String key) {
    List<String> words =
        WORD.matcher(text)
            .results()
            .map(MatchResult::group)
            .filter(word -> !escaped(word).equals(word))
            .distinct()
            .toList();
    String start = "a standalone worker reads a properties file as ISO 8859-1";
    if (!utf8 || words.isEmpty()) {
      return Optional.empty();
    } else if (SECRET.matcher(key).find()) {
      return Optional.of(
          start + "; in " + key + ", write each character that is not ASCII as \\uXXXX");
    }
    return Optional.of(
        "%s, where %s becomes %s; write %s, which works in both"
            .formatted(
                start,
                Messages.quote(words.get(0)),
                Messages.quote(new String(words.get(0).getBytes(UTF_8), ISO_8859_1)),
                words.stream().map(PropertyLine::escaped).collect(Collectors.joining(", "))));
  }

  /** Returns whether a backslash was probably meant as itself, as in a path or a pattern. */
  boolean losesBackslash() {
    for (Matcher escape = ESCAPE.matcher(text); escape.find(); ) {
      if (escape.group(1).length() == 1 && !MEANT_ESCAPES.contains(escape.group(1))) {
        return true;
      }
    }
    return WINDOWS_PATH.matcher(text).find();
  }

  private static PropertyLine decode(int number, String latin1) {
    try {
      return new PropertyLine(number, Utf8.decode(latin1.getBytes(ISO_8859_1)), true);
    } catch (IllegalArgumentException notUtf8) {
      return new PropertyLine(number, latin1, false);
    }
  }

  /** An odd number of backslashes at its end joins a line to the next. */
  private static boolean goesOn(String line) {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == '\\') {
      end--;
    }
    return (line.length() - end) % 2 == 1;
  }

  private static String escaped(String word) {
    return word.chars()
        .mapToObj(c -> c < 0x80 ? Character.toString(c) : "\\u%04x".formatted(c))
        .collect(Collectors.joining());
  }
}
