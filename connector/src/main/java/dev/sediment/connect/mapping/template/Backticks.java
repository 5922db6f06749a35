package dev.sediment.connect.mapping.template;

import dev.sediment.schemas.codec.Messages;
import java.util.ArrayList;
import java.util.List;

/** Backticks make a field's name literal, as in Connect's own transforms: {@code `unit.price`}. */
final class Backticks {
  private Backticks() {}

  /** Returns the first place of a character outside backticks, or -1. */
  static int indexOf(String text, char wanted, int from) {
    boolean quoted = false;
    for (int i = from; i < text.length(); i++) {
      quoted ^= text.charAt(i) == '`';
      if (!quoted && text.charAt(i) == wanted) {
        return i;
      }
    }
    return -1;
  }

  /** Splits outside backticks, and strips blanks from each part. */
  static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int end; (end = indexOf(text, separator, start)) >= 0; start = end + 1) {
      parts.add(text.substring(start, end).strip());
    }
    parts.add(text.substring(start).strip());
    return parts;
  }

  /** Returns the name that one part spells. */
  static String name(String part) {
    boolean quoted = part.length() > 1 && part.startsWith("`") && part.endsWith("`");
    String name = quoted ? part.substring(1, part.length() - 1) : part;
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a field's name is empty");
    } else if (name.indexOf('`') >= 0) {
      throw new IllegalArgumentException("a backtick is unpaired in " + Messages.quote(part));
    } else if (!quoted && name.chars().anyMatch(c -> "{}*?".indexOf(c) >= 0)) {
      throw new IllegalArgumentException(
          Messages.quote(part)
              + " is not a field's name; remove the characters { } * ?, or put the name in"
              + " backticks if they are part of it");
    }
    return name;
  }
}
