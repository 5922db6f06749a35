package dev.sediment.schemas.codec;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.PropertyMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes events from JSON bytes in one pass. This is the hot path of ingest: it builds no tree,
 * and properties are checked and then kept as the bytes that they came in.
 */
public final class EventParser {
  private static final KnownNames FIELDS =
      new KnownNames(
          "op kind id type from to class name file source content_hash detach properties"
              .split(" "));

  private EventParser() {}

  /** Decodes a record's value. */
  public static List<Change> parse(byte[] json, EventContext context) {
    byte[] utf8 = Utf8.ofRecord(json);
    JsonScanner in = new JsonScanner(utf8);
    List<Change> changes = events(in, context);
    if (changes == null) {
      return EventReader.read(JsonValues.read(utf8), context);
    }
    in.expectEnd();
    return changes;
  }

  /** Reads the text of an event's properties: an object or, for none, null or blanks. */
  public static @Nullable Object properties(String text) {
    if (text.isBlank()) {
      return null;
    }
    JsonScanner in = new JsonScanner(Utf8.ofRecord(Utf8.encode(text)));
    Object value = in.peek() == '{' ? PropertyMap.ofValidUtf8(in.verbatim()) : in.shallow();
    in.expectEnd();
    return value;
  }

  /** Returns null for the rare shapes that are left to {@link EventReader}. */
  private static @Nullable List<Change> events(JsonScanner in, EventContext context) {
    if (in.peek() != '[') {
      Change change = event(in, context);
      return change == null ? null : List.of(change);
    }
    List<Change> changes = new ArrayList<>();
    for (boolean item = in.open(']'); item; item = in.more(']')) {
      try {
        Change change = event(in, context);
        if (change == null) {
          return null;
        }
        changes.add(change);
      } catch (SyntaxException ofTheWholeRecord) {
        throw ofTheWholeRecord;
      } catch (IllegalArgumentException e) {
        throw EventReader.inArray(changes.size(), e);
      }
    }
    return changes;
  }

  private static @Nullable Change event(JsonScanner in, EventContext context) {
    if (in.peek() == 'n') {
      return null;
    } else if (in.peek() != '{') {
      throw EventReader.notAnEvent(in.shallow());
    }
    EventBuilder event = new EventBuilder();
    for (boolean member = in.open('}'); member; member = in.more('}')) {
      String field = in.name(FIELDS);
      if (in.peek() == '{' && field.equals("properties")) {
        event.set(field, PropertyMap.ofValidUtf8(in.verbatim()));
      } else if (field.equals("schema") || field.equals("payload")) {
        return null;
      } else {
        event.set(field, in.shallow());
      }
    }
    return event.build(context);
  }
}
