package dev.sediment.query.cypher;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.cypher.model.CypherPath;
import dev.sediment.schemas.EventJson;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the values of a {@link CypherResult} as JSON, in the same form as the HTTP API. */
public final class CypherJson {
  private CypherJson() {}

  /**
   * Writes one value, or a whole row as an array. Dates, times, durations, {@code NaN} and the
   * infinities become strings. It does not flush or close the generator.
   */
  public static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof Long integer) {
      out.writeNumber(integer);
    } else if (value instanceof Double number && Double.isFinite(number)) {
      out.writeNumber(number);
    } else if (value instanceof Boolean truth) {
      out.writeBoolean(truth);
    } else if (value instanceof Entity entity) {
      EventJson.write(out, entity);
    } else if (value instanceof Relationship relationship) {
      EventJson.write(out, relationship);
    } else if (value instanceof CypherPath path) {
      out.writeStartObject();
      write(out, "entities", path.entities());
      write(out, "relationships", path.relationships());
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(out, (String) entry.getKey(), entry.getValue());
      }
      out.writeEndObject();
    } else {
      out.writeString(value.toString());
    }
  }

  private static void write(JsonGenerator out, String name, @Nullable Object value)
      throws IOException {
    out.writeFieldName(name);
    write(out, value);
  }
}
