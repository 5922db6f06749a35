package dev.sediment.query.http.internal.exchange;

import dev.sediment.storage.model.Direction;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A request's query string. Whatever is wrong with it is a 400 that names the parameter. */
public final class QueryString {
  /** Among a route's parameters, stands for every name that begins with {@link #PROPERTY}. */
  public static final String ANY_PROPERTY = "property.NAME";

  public static final String PROPERTY = "property.";

  private final Map<String, List<String>> values;

  private QueryString(Map<String, List<String>> values) {
    this.values = values;
  }

  /** Reads one that may have only the known names. */
  public static QueryString parse(@Nullable String query, List<String> known) {
    if (query == null) {
      return new QueryString(Map.of());
    }
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String pair : query.split("&", -1)) {
      if (pair.isEmpty()) {
        continue;
      }
      String[] parts = pair.split("=", 2);
      String name = decode(parts[0], parts[0]);
      String value = parts.length == 2 ? decode(name, parts[1]) : "";
      boolean property = name.startsWith(PROPERTY);
      if (!known.contains(property ? ANY_PROPERTY : name)) {
        String takes = known.isEmpty() ? "none" : String.join(", ", known);
        throw Problem.parameter(name, "is unknown; this route takes " + takes);
      }
      if (name.equals(PROPERTY)) {
        throw Problem.parameter(name, "lacks the property's name");
      }
      if (value.isEmpty() && !(property && parts.length == 2)) {
        throw Problem.parameter(name, "has no value");
      }
      values.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(value);
    }
    return new QueryString(values);
  }

  /** Returns a copy that has more values under this name. */
  public QueryString with(String name, List<String> added) {
    Map<String, List<String>> more = new LinkedHashMap<>(values);
    List<String> given = new ArrayList<>(values.getOrDefault(name, List.of()));
    given.addAll(added);
    more.put(name, given);
    return new QueryString(more);
  }

  public Set<String> names() {
    return values.keySet();
  }

  /** Returns the distinct values of a repeatable parameter, in their order. */
  public Set<String> all(String name) {
    List<String> given = values.get(name);
    return given == null ? Set.of() : new LinkedHashSet<>(given);
  }

  public Optional<String> optional(String name) {
    List<String> given = values.getOrDefault(name, List.of());
    if (given.size() > 1) {
      throw Problem.parameter(name, "is given " + given.size() + " times; it takes one value");
    }
    return given.isEmpty() ? Optional.empty() : Optional.of(given.get(0));
  }

  public String required(String name) {
    return optional(name).orElseThrow(() -> Problem.parameter(name, "is required"));
  }

  public long number(String name, long min, long max, long absent) {
    Optional<String> text = optional(name);
    if (text.isEmpty()) {
      return absent;
    }
    long number = naturalNumber(text.get());
    if (number < min || number > max) {
      throw malformed(name, "a whole number from " + min + " to " + max, text.get());
    }
    return number;
  }

  /** Returns one of the choices, which are in lower case. The first is the default. */
  public String choice(String name, String... choices) {
    String text = optional(name).orElse(choices[0]);
    String choice = text.toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(choice)) {
      throw malformed(name, "one of " + String.join(", ", choices), text);
    }
    return choice;
  }

  public Direction direction() {
    return Direction.valueOf(choice("direction", "out", "in", "both").toUpperCase(Locale.ROOT));
  }

  /** Estimates the heap that it takes. */
  public long bytes() {
    long bytes = 0;
    for (Map.Entry<String, List<String>> entry : values.entrySet()) {
      for (String value : entry.getValue()) {
        bytes += 128 + 2L * (entry.getKey().length() + value.length());
      }
    }
    return bytes;
  }

  public static Problem malformed(String name, String expected, String found) {
    return Problem.parameter(name, "must be " + expected + ", not " + Problem.quote(found));
  }

  /** Reads ASCII digits, or returns -1 for anything else and for more than a long holds. */
  public static long naturalNumber(String text) {
    try {
      return text.chars().allMatch(c -> c >= '0' && c <= '9') ? Long.parseLong(text) : -1;
    } catch (NumberFormatException emptyOrHuge) {
      return -1;
    }
  }

  private static String decode(String name, String text) {
    return Percent.decode(text.replace('+', ' '))
        .orElseThrow(() -> Problem.parameter(name, "is not percent-encoded UTF-8"));
  }
}
