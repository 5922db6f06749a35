package dev.sediment.connect.mapping;

import dev.sediment.connect.mapping.row.ListElement;
import dev.sediment.connect.mapping.row.NoValue;
import dev.sediment.connect.mapping.row.Row;
import dev.sediment.connect.mapping.template.Rendering;
import dev.sediment.connect.mapping.template.RowProperties;
import dev.sediment.schemas.codec.EventBuilder;
import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventKind;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.Field;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds the entity or relationship that a row, or one element of its {@code each}, yields in a
 * {@code view} or {@code append} mapping.
 */
final class ContributionMaker {
  private final MappingDefinition mapping;
  private final MappingTemplates templates;
  private final boolean hasId;

  ContributionMaker(MappingDefinition mapping) {
    this.mapping = mapping;
    templates = new MappingTemplates(mapping);
    hasId = templates.has(MappingKey.ID);
  }

  /**
   * Adds what the row yields, which is nothing if an id needs a field that is null or absent.
   * Returns false if an id needs a value that the database did not send.
   */
  boolean addTo(List<Contribution> yields, Row row) {
    EventKind kind = templates.kind(row);
    boolean entity = kind == EventKind.ENTITY;
    Rendering id = entity || hasId || mapping.mode() == Mode.VIEW ? templates.id(kind, row) : null;
    Rendering from = entity ? null : templates.render(MappingKey.FROM, row);
    Rendering to = entity ? null : templates.render(MappingKey.TO, row);
    boolean noId = isNull("id", id, row);
    boolean noFrom = isNull("from", from, row);
    boolean noTo = isNull("to", to, row);
    if (noId || noFrom || noTo) {
      return true;
    } else if (id instanceof Rendering.Missing
        || from instanceof Rendering.Missing
        || to instanceof Rendering.Missing) {
      return false;
    }
    EventBuilder event = new EventBuilder();
    if (id instanceof Rendering.Filled filled) {
      String text = filled.text();
      event.set(
          "id",
          !entity && !hasId && row.inputs() instanceof ListElement element
              ? text + ":" + element.index()
              : text);
    }
    if (from instanceof Rendering.Filled start && to instanceof Rendering.Filled end) {
      event.set("from", start.text());
      event.set("to", end.text());
    }
    yields.add(complete(event, row));
    return true;
  }

  private Contribution complete(EventBuilder event, Row row) {
    event.set("type", templates.render(MappingKey.TYPE, row).require("type", row));
    RowProperties properties =
        RowProperties.of(row, mapping.selection(), mapping.computed(), mapping.placeholder());
    event.set("properties", properties.values());
    Set<Field> kept = templates.setOptionalFields(event, row);
    Change change = event.build(EventContext.NONE);
    return change instanceof Change.UpsertEntity upsert
        ? new Contribution.OfEntity(
            upsert.entity(), kept, properties.unsent(), properties.lacksAnObject())
        : new Contribution.OfRelationship(
            ((Change.UpsertRelationship) change).relationship(),
            kept,
            properties.unsent(),
            properties.lacksAnObject());
  }

  /** Returns whether an id needs a null or absent field, and refuses one that a schema lacks. */
  private static boolean isNull(String field, @Nullable Rendering id, Row row) {
    if (!(id instanceof Rendering.Missing missing) || missing.reason() == NoValue.UNCHANGED) {
      return false;
    } else if (missing.reason() == NoValue.ABSENT && !missing.slot().mayBeLeftOut(row)) {
      missing.require(field, row);
    }
    return true;
  }
}
