package dev.sediment.schemas.codec;

import java.util.Locale;

/** What an event does. */
public enum Op {
  UPSERT,
  PATCH,
  DELETE;

  /** Reads an event's {@code op}, in any letter case. */
  public static Op parse(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "upsert" -> UPSERT;
      case "patch" -> PATCH;
      case "delete" -> DELETE;
      default ->
          throw new IllegalArgumentException(
              "\"op\" must be upsert, patch or delete, but it is " + Messages.quote(text));
    };
  }
}
