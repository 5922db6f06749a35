package dev.sediment.benchmarks.micro;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes the workload's upserts with Jackson's streaming parser. It builds no tree and keeps the
 * properties as bytes, as Sediment does. It knows no other events and reports no mistakes, so a
 * complete decoder on Jackson would be slower than this one.
 */
final class JacksonEvents {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JacksonEvents() {}

  static List<Change> decode(byte[] json) throws IOException {
    String id = null;
    String type = null;
    String entityClass = null;
    String name = null;
    String source = null;
    String from = null;
    String to = null;
    PropertyMap properties = PropertyMap.EMPTY;
    try (JsonParser in = FACTORY.createParser(json)) {
      in.nextToken();
      for (String field = in.nextFieldName(); field != null; field = in.nextFieldName()) {
        switch (field) {
          case "id" -> id = in.nextTextValue();
          case "type" -> type = in.nextTextValue();
          case "class" -> entityClass = in.nextTextValue();
          case "name" -> name = in.nextTextValue();
          case "source" -> source = in.nextTextValue();
          case "from" -> from = in.nextTextValue();
          case "to" -> to = in.nextTextValue();
          case "properties" -> properties = verbatim(in, json);
          default -> throw new IOException("The workload has no field " + field);
        }
      }
    }
    requireNonNull(type);
    return List.of(
        from == null
            ? new Change.UpsertEntity(
                new Entity(
                    requireNonNull(id), type, entityClass, name, null, source, 0, properties))
            : new Change.UpsertRelationship(
                new Relationship(id, from, type, requireNonNull(to), source, properties)));
  }

  private static PropertyMap verbatim(JsonParser in, byte[] json) throws IOException {
    in.nextToken();
    int start = (int) in.currentLocation().getByteOffset() - 1;
    in.skipChildren();
    int end = (int) in.currentLocation().getByteOffset();
    return PropertyMap.ofValidUtf8(Arrays.copyOfRange(json, start, end));
  }
}
