package dev.sediment.schemas.codec;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses JSON into plain values. */
public final class JsonValues {
  private JsonValues() {}

  /** Parses a record's bytes, which hold one value. Of two equal keys the last wins. */
  public static @Nullable Object read(byte[] json) {
    byte[] utf8 = Utf8.ofRecord(json);
    try (JsonParser parser = JsonSyntax.parser(utf8)) {
      Object value = read(parser);
      JsonSyntax.expectEnd(parser);
      return value;
    } catch (IOException e) {
      throw JsonSyntax.explain(e, utf8);
    }
  }

  private static @Nullable Object read(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (String name; (name = parser.nextFieldName()) != null; ) {
        parser.nextToken();
        object.put(name, read(parser));
      }
      return object;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<@Nullable Object> array = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(read(parser));
      }
      return array;
    }
    return shallow(parser);
  }

  /** Returns the scalar that the parser stands on. It skips a container, and returns it empty. */
  static @Nullable Object shallow(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT -> new JsonNumber(parser.getText());
      case VALUE_NUMBER_FLOAT -> {
        JsonSyntax.checkExponent(parser);
        yield new JsonNumber(parser.getText());
      }
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case START_OBJECT -> {
        parser.skipChildren();
        yield Map.of();
      }
      case START_ARRAY -> {
        parser.skipChildren();
        yield List.of();
      }
      default -> null;
    };
  }
}
