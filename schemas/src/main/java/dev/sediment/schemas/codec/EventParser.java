package dev.sediment.schemas.codec;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.PropertyMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes events from JSON bytes in one pass. This is the hot path of ingest: it builds no tree,
 * and properties are checked and then kept as the bytes that they came in.
 */
public final class EventParser {
  private EventParser() {}

  /** Decodes a record's value. */
  public static List<Change> parse(byte[] json, EventContext context) {
    byte[] utf8 = Utf8.ofRecord(json);
    List<Change> changes;
    try (JsonParser parser = JsonSyntax.parser(utf8)) {
      changes = events(parser, utf8, context);
      if (changes != null) {
        JsonSyntax.expectEnd(parser);
      }
    } catch (IOException e) {
      throw JsonSyntax.explain(e, utf8);
    }
    return changes != null ? changes : EventReader.read(JsonValues.read(utf8), context);
  }

  /** Returns null for the rare shapes that are left to {@link EventReader}. */
  private static @Nullable List<Change> events(JsonParser parser, byte[] utf8, EventContext context)
      throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      Change change = event(parser, utf8, context);
      return change == null ? null : List.of(change);
    }
    List<Change> changes = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      try {
        Change change = event(parser, utf8, context);
        if (change == null) {
          return null;
        }
        changes.add(change);
      } catch (IllegalArgumentException e) {
        throw EventReader.inArray(changes.size(), e);
      }
    }
    return changes;
  }

  private static @Nullable Change event(JsonParser parser, byte[] utf8, EventContext context)
      throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NULL) {
      return null;
    } else if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw EventReader.notAnEvent(JsonValues.shallow(parser));
    }
    EventBuilder event = new EventBuilder();
    for (String field; (field = parser.nextFieldName()) != null; ) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.VALUE_STRING) {
        if (field.equals("payload")) {
          return null;
        }
        event.set(field, parser.getText());
      } else if (token == JsonToken.START_OBJECT && field.equals("properties")) {
        event.set(field, properties(parser, utf8));
      } else if (field.equals("schema") || field.equals("payload")) {
        return null;
      } else {
        event.set(field, JsonValues.shallow(parser));
      }
    }
    return event.build(context);
  }

  private static PropertyMap properties(JsonParser parser, byte[] utf8) throws IOException {
    int start = endOfToken(parser) - 1;
    for (int level = 1; level > 0; ) {
      JsonToken token = parser.nextToken();
      if (token.isStructStart() && ++level > Limits.NESTING) {
        throw JsonSyntax.tooDeep();
      } else if (token.isStructEnd()) {
        level--;
      } else if (token == JsonToken.VALUE_NUMBER_FLOAT) {
        JsonSyntax.checkExponent(parser);
      }
    }
    return PropertyMap.ofValidUtf8(Arrays.copyOfRange(utf8, start, endOfToken(parser)));
  }

  private static int endOfToken(JsonParser parser) {
    return (int) parser.currentLocation().getByteOffset();
  }
}
