package dev.sediment.connect.mapping;

import dev.sediment.schemas.codec.Messages;
import java.util.Locale;

/** A mapping's mode, which determines what the store remembers about its earlier rows. */
enum Mode {
  /** Nothing: each record is an operation on an id. */
  DIRECT,
  /** What each current row yields, which a later row of the same key withdraws. */
  VIEW,
  /** At most each key's version. What a row yields stays. */
  APPEND;

  static Mode parse(String text) {
    for (Mode mode : values()) {
      if (mode.name().equalsIgnoreCase(text)) {
        return mode;
      }
    }
    throw new IllegalArgumentException(
        "the mode must be direct, view or append, but it is " + Messages.quote(text));
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
