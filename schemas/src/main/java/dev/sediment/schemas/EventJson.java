package dev.sediment.schemas;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.schemas.codec.JsonSyntax;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes entities, relationships and changes as JSON. The methods that take a generator do not
 * close it.
 */
public final class EventJson {
  private EventJson() {}

  /**
   * Writes an entity as queries return it. Absent fields are omitted, and {@code properties} is
   * always present.
   */
  public static void write(JsonGenerator out, Entity entity) throws IOException {
    out.writeStartObject();
    fields(out, entity, Set.of());
    properties(out, entity.properties());
    out.writeEndObject();
  }

  /** Writes a relationship as queries return it, with its given or derived id. */
  public static void write(JsonGenerator out, Relationship relationship) throws IOException {
    out.writeStartObject();
    out.writeStringField("id", relationship.id());
    fields(out, relationship, Set.of());
    properties(out, relationship.properties());
    out.writeEndObject();
  }

  /**
   * Writes a dangling relationship. The ids of missing ends are omitted, and the array {@code
   * missing} lists {@code "from"}, {@code "to"} or both.
   */
  public static void write(JsonGenerator out, DanglingRelationship dangling) throws IOException {
    out.writeStartObject();
    optional(out, "id", dangling.givenId());
    optional(out, "from", dangling.from());
    out.writeStringField("type", dangling.type());
    optional(out, "to", dangling.to());
    optional(out, "source", dangling.source());
    properties(out, dangling.properties());
    out.writeArrayFieldStart("missing");
    if (dangling.from() == null) {
      out.writeString("from");
    }
    if (dangling.to() == null) {
      out.writeString("to");
    }
    out.writeEndArray();
    out.writeEndObject();
  }

  /**
   * Returns the JSON event that decodes to this change, in UTF-8, on one line and without a line
   * break. A relationship's derived id is omitted.
   */
  public static byte[] toEvent(Change change) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    try (JsonGenerator out = JsonSyntax.generator(bytes)) {
      out.writeStartObject();
      event(out, change);
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void event(JsonGenerator out, Change change) throws IOException {
    if (change instanceof Change.UpsertEntity upsert) {
      event(out, upsert.entity(), Set.of());
    } else if (change instanceof Change.UpsertRelationship upsert) {
      event(out, upsert.relationship(), Set.of());
    } else if (change instanceof Change.PatchEntity patch) {
      out.writeStringField("op", "patch");
      event(out, patch.entity(), patch.cleared());
    } else if (change instanceof Change.PatchRelationship patch) {
      out.writeStringField("op", "patch");
      event(out, patch.relationship(), patch.cleared());
    } else {
      out.writeStringField("op", "delete");
      deleted(out, change);
    }
  }

  private static void event(JsonGenerator out, Entity entity, Set<Field> cleared)
      throws IOException {
    fields(out, entity, cleared);
    properties(out, entity.properties());
  }

  private static void event(JsonGenerator out, Relationship relationship, Set<Field> cleared)
      throws IOException {
    if (relationship.givenId() != null) {
      out.writeStringField("id", relationship.givenId());
    }
    fields(out, relationship, cleared);
    properties(out, relationship.properties());
  }

  private static void deleted(JsonGenerator out, Change change) throws IOException {
    String id = EventKeys.of(change);
    if (change instanceof Change.DeleteRelationship) {
      Optional<Relationship> derived = Relationship.parseDerivedId(id);
      if (derived.isPresent()) {
        fields(out, derived.get(), Set.of());
        return;
      }
      out.writeStringField("kind", "relationship");
    }
    out.writeStringField("id", id);
    if (change instanceof Change.DetachEntity) {
      out.writeBooleanField("detach", true);
    }
  }

  private static void fields(JsonGenerator out, Entity entity, Set<Field> cleared)
      throws IOException {
    out.writeStringField("id", entity.id());
    out.writeStringField("type", entity.type());
    optional(out, "class", entity.entityClass(), Field.CLASS, cleared);
    optional(out, "name", entity.name(), Field.NAME, cleared);
    optional(out, "file", entity.file(), Field.FILE, cleared);
    optional(out, "source", entity.source(), Field.SOURCE, cleared);
    if (entity.contentHash() != 0 || cleared.contains(Field.CONTENT_HASH)) {
      out.writeFieldName("content_hash");
      out.writeNumber(Long.toUnsignedString(entity.contentHash()));
    }
  }

  private static void fields(JsonGenerator out, Relationship relationship, Set<Field> cleared)
      throws IOException {
    out.writeStringField("from", relationship.from());
    out.writeStringField("type", relationship.type());
    out.writeStringField("to", relationship.to());
    optional(out, "source", relationship.source(), Field.SOURCE, cleared);
  }

  private static void optional(
      JsonGenerator out, String name, @Nullable String value, Field field, Set<Field> cleared)
      throws IOException {
    if (value != null || cleared.contains(field)) {
      out.writeStringField(name, value == null ? "" : value);
    }
  }

  private static void optional(JsonGenerator out, String name, @Nullable String value)
      throws IOException {
    if (value != null) {
      out.writeStringField(name, value);
    }
  }

  private static void properties(JsonGenerator out, PropertyMap properties) throws IOException {
    out.writeFieldName("properties");
    out.writeRawValue(CompactJson.of(properties));
  }
}
