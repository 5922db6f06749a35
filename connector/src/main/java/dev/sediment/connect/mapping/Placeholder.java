package dev.sediment.connect.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.codec.JsonNumber;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What Debezium sends for a large PostgreSQL value (TOAST) that an update left unchanged. It is one
 * text, put into the shape of the column's type.
 */
final class Placeholder {
  static final String DEFAULT = "__debezium_unavailable_value";

  private final String text;
  private final Set<String> spellings;
  private final String asUuid;
  private final List<String> asIntegers;

  Placeholder(String text) {
    this.text = text;
    byte[] bytes = text.getBytes(UTF_8);
    spellings =
        Set.copyOf(
            List.of(
                text,
                Base64.getEncoder().encodeToString(bytes),
                Base64.getUrlEncoder().encodeToString(bytes),
                HexFormat.of().formatHex(bytes),
                "{\"" + text + "\":\"" + text + "\"}"));
    asUuid = UUID.nameUUIDFromBytes(bytes).toString();
    asIntegers = IntStream.range(0, bytes.length).mapToObj(i -> String.valueOf(bytes[i])).toList();
  }

  boolean matches(@Nullable Object value) {
    if (value instanceof String candidate) {
      return candidate.length() >= text.length()
          && candidate.length() <= 8 * text.length() + 8
          && spellings.contains(candidate);
    } else if (value instanceof List<?> array && array.size() == 1) {
      return array.get(0) instanceof String item && (matches(item) || item.equals(asUuid));
    } else if (value instanceof List<?> array && array.size() == asIntegers.size()) {
      return array.stream().map(JsonNumber::integerText).toList().equals(asIntegers);
    }
    return value instanceof Map<?, ?> hstore && hstore.size() == 1 && text.equals(hstore.get(text));
  }
}
