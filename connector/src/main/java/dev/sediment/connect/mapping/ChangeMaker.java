package dev.sediment.connect.mapping;

import dev.sediment.connect.mapping.row.NoValue;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.connect.mapping.template.Rendering;
import dev.sediment.connect.mapping.template.RowProperties;
import dev.sediment.connect.mapping.template.Slot;
import dev.sediment.schemas.codec.EventBuilder;
import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventKind;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Op;
import dev.sediment.storage.model.Change;
import org.jspecify.annotations.Nullable;

/** Converts a row to at most one change, for a {@code direct} mapping. */
final class ChangeMaker {
  private final MappingDefinition mapping;
  private final MappingTemplates templates;

  ChangeMaker(MappingDefinition mapping) {
    this.mapping = mapping;
    templates = new MappingTemplates(mapping);
  }

  static boolean detach(String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(
          "\"detach\" must be true or false, but it is " + Messages.quote(text));
    }
    return Boolean.parseBoolean(text);
  }

  /** Returns whether a setting has a use for a row, given the row's own op and kind. */
  boolean reads(MappingKey setting, Row row) {
    try {
      return switch (setting) {
        case OP, KIND, ID -> true;
        case DETACH -> op(row) == Op.DELETE && templates.kind(row) == EventKind.ENTITY;
        case FROM, TO -> op(row) != Op.DELETE && templates.kind(row) == EventKind.RELATIONSHIP;
        case CLASS, NAME, FILE, CONTENT_HASH ->
            op(row) != Op.DELETE && templates.kind(row) == EventKind.ENTITY;
        case TYPE, SOURCE, PROPERTIES -> op(row) != Op.DELETE;
        default -> false;
      };
    } catch (IllegalArgumentException badOpOrKind) {
      return false;
    }
  }

  @Nullable Change of(Row row) {
    Op op = row.isDeleted() ? Op.DELETE : op(row);
    EventKind kind = templates.kind(row);
    if (op == Op.DELETE) {
      return kind == EventKind.RELATIONSHIP && neverLinked(row) ? null : delete(kind, row);
    }
    return kind == EventKind.ENTITY ? write(op, kind, row, new EventBuilder()) : link(op, row);
  }

  private Op op(Row row) {
    String op = optional(MappingKey.OP, row);
    return op == null ? Op.UPSERT : Op.parse(op);
  }

  private Change delete(EventKind kind, Row row) {
    String id = templates.id(kind, row).require("id", row);
    if (kind == EventKind.RELATIONSHIP) {
      return new Change.DeleteRelationship(id);
    }
    String detach = optional(MappingKey.DETACH, row);
    return detach != null && detach(detach)
        ? new Change.DetachEntity(id)
        : new Change.DeleteEntity(id);
  }

  private @Nullable Change link(Op op, Row row) {
    Rendering from = templates.render(MappingKey.FROM, row);
    Rendering to = templates.render(MappingKey.TO, row);
    NoValue noFrom = missingEnd("from", from, row);
    NoValue noTo = missingEnd("to", to, row);
    if (noFrom == null && noTo == null) {
      EventBuilder event = new EventBuilder();
      event.set("from", from.require("from", row));
      event.set("to", to.require("to", row));
      return write(op, EventKind.RELATIONSHIP, row, event);
    }
    boolean untouched = op == Op.PATCH && noFrom != NoValue.NULL && noTo != NoValue.NULL;
    return untouched || idLacksAnEnd(row) ? null : delete(EventKind.RELATIONSHIP, row);
  }

  /** Returns whether the id is made of an end that the row lacks, so that it names nothing. */
  private boolean idLacksAnEnd(Row row) {
    return templates.id(EventKind.RELATIONSHIP, row) instanceof Rendering.Missing missing
        && (isMissing(templates.render(MappingKey.FROM, row), missing.slot())
            || isMissing(templates.render(MappingKey.TO, row), missing.slot()));
  }

  /** A row that is marked as deleted, and has a null end in its id, never made a relationship. */
  private boolean neverLinked(Row row) {
    return row.shape() == Row.Shape.MARKED
        && templates.id(EventKind.RELATIONSHIP, row) instanceof Rendering.Missing missing
        && missing.reason() == NoValue.NULL
        && idLacksAnEnd(row);
  }

  /** Returns why the row has no such end, if that is innocent, and null if it has one. */
  private static @Nullable NoValue missingEnd(String field, Rendering end, Row row) {
    if (end instanceof Rendering.Missing missing) {
      boolean leftOut = row.isSparse() && !missing.slot().inKey();
      if (missing.reason() == NoValue.NULL || (missing.reason() == NoValue.ABSENT && leftOut)) {
        return missing.reason();
      }
    }
    end.require(field, row);
    return null;
  }

  private static boolean isMissing(Rendering end, Slot slot) {
    return end instanceof Rendering.Missing missing && missing.slot().equals(slot);
  }

  /** A row with a value that the database did not send becomes a patch, which keeps that value. */
  private Change write(Op op, EventKind kind, Row row, EventBuilder event) {
    event.set("kind", kind == EventKind.ENTITY ? "entity" : "relationship");
    event.set("id", templates.id(kind, row).require("id", row));
    event.set("type", templates.render(MappingKey.TYPE, row).require("type", row));
    RowProperties properties =
        RowProperties.of(row, mapping.selection(), mapping.computed(), mapping.placeholder());
    boolean partial = !templates.setOptionalFields(event, row).isEmpty() || properties.partial();
    event.set(
        "properties", partial && op != Op.PATCH ? properties.withRemovals() : properties.values());
    event.set("op", partial || op == Op.PATCH ? "patch" : null);
    return event.build(EventContext.NONE);
  }

  /** Returns null if the setting or its value is absent. A deleted row's key must supply it. */
  private @Nullable String optional(MappingKey field, Row row) {
    if (!templates.has(field)) {
      return null;
    }
    Rendering value = templates.render(field, row);
    boolean unset =
        value instanceof Rendering.Missing missing
            && (missing.reason() == NoValue.NULL
                || (missing.reason() == NoValue.ABSENT && row.isSparse()));
    return unset ? null : value.require(field.key(), row);
  }
}
