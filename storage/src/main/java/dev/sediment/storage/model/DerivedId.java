package dev.sediment.storage.model;

import java.util.List;

/**
 * Spells (from, type, to) as {@code ~from~type~to}. Within a part, {@code %} is written {@code %25}
 * and {@code ~} is written {@code %7E}, so each triple has exactly one spelling.
 */
final class DerivedId {
  private DerivedId() {}

  static String format(String from, String type, String to) {
    return "~" + escape(from) + "~" + escape(type) + "~" + escape(to);
  }

  /** Returns the three parts, or an empty list if {@link #format} cannot have made this id. */
  static List<String> parse(String id) {
    String[] parts = id.split("~", 5);
    if (parts.length != 4) {
      return List.of();
    }
    String from = unescape(parts[1]);
    String type = unescape(parts[2]);
    String to = unescape(parts[3]);
    return format(from, type, to).equals(id) ? List.of(from, type, to) : List.of();
  }

  private static String escape(String part) {
    return part.replace("%", "%25").replace("~", "%7E");
  }

  private static String unescape(String part) {
    return part.replace("%7E", "~").replace("%25", "%");
  }
}
