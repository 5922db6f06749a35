package dev.sediment.schemas.codec;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the fields of one event, from any source, and applies the rules between them. */
public final class EventBuilder {
  private @Nullable EventKind kind;
  private Op op = Op.UPSERT;
  private @Nullable String id;
  private @Nullable String type;
  private @Nullable String from;
  private @Nullable String to;
  private @Nullable String entityClass;
  private @Nullable String name;
  private @Nullable String file;
  private @Nullable String source;
  private @Nullable Long contentHash;
  private boolean detach;
  private PropertyMap properties = PropertyMap.EMPTY;

  /** Starts an event with no fields. */
  public EventBuilder() {}

  /** Sets a top-level field to a plain value. Null makes it absent. */
  public void set(String field, @Nullable Object value) {
    switch (field) {
      case "id" -> id = FieldValues.id(field, value);
      case "type" -> type = FieldValues.text(field, value);
      case "from" -> from = FieldValues.id(field, value);
      case "to" -> to = FieldValues.id(field, value);
      case "class" -> entityClass = FieldValues.text(field, value);
      case "name" -> name = FieldValues.text(field, value);
      case "file" -> file = FieldValues.text(field, value);
      case "source" -> source = FieldValues.text(field, value);
      case "content_hash" -> contentHash = value == null ? null : FieldValues.unsigned(value);
      case "properties" -> properties = FieldValues.properties(value);
      case "detach" -> detach = FieldValues.flag(field, value);
      case "op" -> {
        String text = FieldValues.text(field, value);
        op = text == null ? Op.UPSERT : Op.parse(text);
      }
      case "kind" -> {
        String text = FieldValues.text(field, value);
        kind = text == null ? null : EventKind.parse(text);
      }
      default -> {
        if (value != null) {
          throw new IllegalArgumentException(
              "unknown field "
                  + Messages.quote(field)
                  + ": put data of your own under \"properties\", or declare \"mappings\" for"
                  + " records that are not graph events");
        }
      }
    }
  }

  /** Returns the change that the fields describe. */
  public Change build(EventContext context) {
    EventKind about =
        kind != null ? kind : hasEnd() ? EventKind.RELATIONSHIP : context.defaultKind();
    if (detach && (op != Op.DELETE || about != EventKind.ENTITY)) {
      throw new IllegalArgumentException("\"detach\" is allowed only in the delete of an entity");
    }
    return about == EventKind.ENTITY ? entity(context) : relationship();
  }

  private boolean hasTriple() {
    return from != null && type != null && to != null;
  }

  private boolean hasEnd() {
    return from != null || to != null;
  }

  private Change entity(EventContext context) {
    if (hasEnd()) {
      throw new IllegalArgumentException("an entity has no \"from\" or \"to\"");
    }
    String entityId = id != null ? id : idFromKey(context.key().get());
    if (op == Op.DELETE) {
      return detach ? new Change.DetachEntity(entityId) : new Change.DeleteEntity(entityId);
    }
    long hash = contentHash == null ? 0 : contentHash;
    Entity entity =
        new Entity(
            entityId, required("type", type), entityClass, name, file, source, hash, properties);
    return op == Op.PATCH
        ? new Change.PatchEntity(entity, cleared())
        : new Change.UpsertEntity(entity);
  }

  private Change relationship() {
    refuseOnRelationship("class", entityClass);
    refuseOnRelationship("name", name);
    refuseOnRelationship("file", file);
    refuseOnRelationship("content_hash", contentHash == null || contentHash == 0 ? null : "set");
    if (op == Op.DELETE && id != null && !(Relationship.isDerivedId(id) && hasTriple())) {
      return new Change.DeleteRelationship(id);
    }
    Relationship relationship =
        new Relationship(
            id,
            required("from", from),
            required("type", type),
            required("to", to),
            source,
            properties);
    return switch (op) {
      case UPSERT -> new Change.UpsertRelationship(relationship);
      case PATCH ->
          new Change.PatchRelationship(
              relationship, "".equals(source) ? Set.of(Field.SOURCE) : Set.of());
      case DELETE -> new Change.DeleteRelationship(relationship.id());
    };
  }

  /** An empty value is the same as none, so a patch that names one removes the field. */
  private Set<Field> cleared() {
    Set<Field> cleared = EnumSet.noneOf(Field.class);
    for (Field field : Field.values()) {
      boolean empty =
          switch (field) {
            case CLASS -> "".equals(entityClass);
            case NAME -> "".equals(name);
            case FILE -> "".equals(file);
            case SOURCE -> "".equals(source);
            case CONTENT_HASH -> contentHash != null && contentHash == 0;
          };
      if (empty) {
        cleared.add(field);
      }
    }
    return cleared;
  }

  private static String idFromKey(@Nullable Object key) {
    String id = FieldValues.id("id", key instanceof Map<?, ?> fields ? fields.get("id") : key);
    if (id == null) {
      throw new IllegalArgumentException("\"id\" is required, and no record key supplies it");
    }
    return id;
  }

  private static String required(String field, @Nullable String value) {
    if (value == null) {
      throw new IllegalArgumentException("\"" + field + "\" is required");
    }
    return value;
  }

  private static void refuseOnRelationship(String field, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      throw new IllegalArgumentException(
          "a relationship has no \"" + field + "\": put it under \"properties\"");
    }
  }
}
