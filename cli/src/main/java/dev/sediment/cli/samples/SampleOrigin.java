package dev.sediment.cli.samples;

import dev.sediment.schemas.codec.JsonNumber;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.PlainText;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Headers;
import org.jspecify.annotations.Nullable;

/** A sample's partition, offset, timestamp and headers, under our field names or those of kcat. */
record SampleOrigin(Map<?, ?> parts) {
  int partition() {
    return (int) integer("partition", 0, 0, Integer.MAX_VALUE);
  }

  long offset(long byDefault) {
    return integer("offset", byDefault, 0, Long.MAX_VALUE - 1);
  }

  /** Reads milliseconds since 1970, or ISO 8601 text. Kafka writes -1 for none. */
  @Nullable Long timestamp() {
    String field = parts.containsKey("timestamp") ? "timestamp" : "ts";
    long millis =
        parts.get(field) instanceof String text
            ? millis(text)
            : integer(field, -1, -1, Long.MAX_VALUE);
    return millis < 0 ? null : millis;
  }

  /** Reads an object, or an array in which each name is followed by its value. */
  Headers headers() {
    Headers headers = new ConnectHeaders();
    Object given = parts.get("headers");
    if (given instanceof Map<?, ?> object) {
      object.forEach((name, value) -> add(headers, name, value));
    } else if (given instanceof List<?> array && array.size() % 2 == 0) {
      for (int i = 0; i < array.size(); i += 2) {
        add(headers, array.get(i), array.get(i + 1));
      }
    } else if (given != null) {
      throw wrong("headers", "an object", given);
    }
    return headers;
  }

  private static void add(Headers headers, @Nullable Object name, @Nullable Object value) {
    headers.addString(
        PlainText.of("a header's name", name),
        value == null ? null : PlainText.of("a header", value));
  }

  private static long millis(String text) {
    try {
      long millis = OffsetDateTime.parse(text).toInstant().toEpochMilli();
      if (millis >= 0) {
        return millis;
      }
    } catch (DateTimeException | ArithmeticException e) {
      // Refused below.
    }
    throw wrong("timestamp", "milliseconds, or ISO 8601 text with an offset, from 1970 on", text);
  }

  private long integer(String field, long byDefault, long least, long most) {
    Object given = parts.get(field);
    if (given == null) {
      return byDefault;
    }
    try {
      long number = Long.parseLong(String.valueOf(JsonNumber.integerText(given)));
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException e) {
      // Refused below.
    }
    throw wrong(field, "an integer from 0 to " + most, given);
  }

  private static IllegalArgumentException wrong(String field, String expected, Object given) {
    return new IllegalArgumentException(
        "the sample's \"%s\" must be %s, but it is %s"
            .formatted(field, expected, Messages.describe(given)));
  }
}
