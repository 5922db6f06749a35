package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.cli.formats.CsvHeader.Column;
import dev.sediment.cli.formats.CsvHeader.Dialect;
import dev.sediment.cli.formats.Heading.Role;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Makes an event of each row of a table whose columns are known. */
final class CsvEvents {
  private static final Pattern ITEM_SEPARATOR = Pattern.compile("(?<!\\\\);");
  private static final Pattern DIRECTION = Pattern.compile("(?i)directed|undirected|mixed");

  private final List<Column> columns;
  private final Dialect dialect;
  private final List<PropertyType> types;
  private final TextFile file;

  /** Takes the type that each column has as a property. */
  CsvEvents(CsvHeader header, List<PropertyType> types, TextFile file) {
    this.columns = header.columns();
    this.dialect = header.dialect();
    this.types = types;
    this.file = file;
  }

  /** Returns a row's event, or throws an {@link IllegalArgumentException}. */
  Change change(List<String> cells, long line) {
    int width = Math.min(cells.size(), columns.size());
    Draft draft = new Draft(isRelationship(cells, width));
    int label = -1;
    for (int i = 0; i < width; i++) {
      if (cells.get(i).isBlank()) {
        continue;
      }
      if (columns.get(i).role() == Role.LABEL_AS_TYPE) {
        label = i;
      } else {
        take(i, cells.get(i), draft, line);
      }
    }
    if (label >= 0 && draft.hasType()) {
      setProperty(label, cells.get(label), draft);
    } else if (label >= 0) {
      draft.set("type", cells.get(label));
      file.note(
          line, "the column " + Messages.quote(columns.get(label).name()) + " gives the type");
    }
    if (!draft.isRelationship() && !draft.has("id")) {
      throw lacks(cells, "\"id\", and no \"from\" and \"to\"");
    } else if (!draft.hasType() && dialect != Dialect.EVENTS) {
      typeByDefault(draft, line);
    } else if (!draft.hasType() && !draft.has("op")) {
      throw lacks(cells, "\"type\"");
    }
    return draft.build();
  }

  private boolean isRelationship(List<String> cells, int width) {
    for (int i = 0; i < width; i++) {
      Role role = columns.get(i).role();
      if (((role == Role.FROM || role == Role.TO) && !cells.get(i).isBlank())
          || (role == Role.KIND && cells.get(i).equalsIgnoreCase("relationship"))) {
        return true;
      }
    }
    return false;
  }

  private void take(int index, String cell, Draft draft, long line) {
    Column column = columns.get(index);
    String field = column.role().field();
    switch (column.role()) {
      case ID -> setId(column, cell, draft);
      case FROM, TO -> draft.set(field, inGroup(column, cell));
      case TYPE -> {
        if (dialect != Dialect.GEPHI || !DIRECTION.matcher(cell).matches()) {
          draft.set(field, cell);
        } else if (cell.equalsIgnoreCase("undirected")) {
          Draft.noteUndirected(file, line);
        }
      }
      case LABELS -> draft.addLabels(cell, ";");
      case NAME, CLASS, FILE, CONTENT_HASH -> {
        if (draft.isRelationship()) {
          setProperty(index, cell, draft);
        } else {
          draft.set(field, cell);
        }
      }
      case SOURCE -> draft.set(field, cell);
      case OP -> draft.set(field, oneOf(column, cell, "upsert", "patch", "delete"));
      case KIND -> draft.set(field, oneOf(column, cell, "entity", "relationship"));
      case DETACH -> draft.set(field, PropertyType.BOOLEAN.read(column.name(), cell));
      case PROPERTIES ->
          object(column, cell).forEach((name, value) -> draft.setProperty((String) name, value));
      case PROPERTY -> {
        if (!column.name().isEmpty()) {
          setProperty(index, cell, draft);
        }
      }
      case IGNORED, LABEL_AS_TYPE -> {}
    }
  }

  /** As in Neo4j, {@code personId:ID} is also the property {@code personId}. */
  private static void setId(Column column, String cell, Draft draft) {
    Heading heading = column.heading();
    draft.set("id", inGroup(column, cell));
    draft.addLabels(heading.options().getOrDefault("label", ""), ";");
    boolean saysNoMore = column.name().equalsIgnoreCase("id") && heading.group().isEmpty();
    if (!column.name().isEmpty() && !saysNoMore) {
      PropertyType type =
          PropertyType.named(heading.options().getOrDefault("id-type", ""))
              .orElse(PropertyType.TEXT);
      draft.setProperty(column.name(), type.read(column.name(), cell));
    }
  }

  /** Neo4j's ids are unique only within their ID space. */
  private static String inGroup(Column column, String id) {
    String group = column.heading().group();
    return group.isEmpty() ? id : group + ":" + id;
  }

  private void setProperty(int index, String cell, Draft draft) {
    Column column = columns.get(index);
    PropertyType type = types.get(index);
    draft.setProperty(
        column.name(),
        column.heading().array()
            ? ITEM_SEPARATOR
                .splitAsStream(cell)
                .map(item -> type.read(column.name(), item.replace("\\;", ";")))
                .toList()
            : type.read(column.name(), cell));
  }

  private void typeByDefault(Draft draft, long line) {
    for (Column column : columns) {
      String group = column.heading().group();
      if (column.role() == Role.ID && !group.isEmpty() && !draft.isRelationship()) {
        draft.set("type", group);
        file.note(line, "an entity without a label gets its ID space as its type");
        return;
      }
    }
    draft.setDefaultType(file, line);
  }

  /** Its first words show when a row is no data at all, such as a total or a footnote. */
  private static IllegalArgumentException lacks(List<String> cells, String what) {
    String first = cells.stream().filter(cell -> !cell.isBlank()).findFirst().orElse("");
    return new IllegalArgumentException(
        "the row that begins with " + Messages.quote(first) + " has no " + what);
  }

  private static String oneOf(Column column, String cell, String... words) {
    if (!List.of(words).contains(cell.toLowerCase(Locale.ROOT))) {
      throw notTheField(column, cell, "one of " + String.join(", ", words));
    }
    return cell;
  }

  private static Map<?, ?> object(Column column, String cell) {
    if (cell.stripLeading().startsWith("{")
        && JsonValues.read(cell.getBytes(UTF_8)) instanceof Map<?, ?> object) {
      return object;
    }
    throw notTheField(column, cell, "a JSON object");
  }

  private static IllegalArgumentException notTheField(Column column, String cell, String expected) {
    return new IllegalArgumentException(
        "%s must be %s, but it is %s; for data of your own, name the column %s"
            .formatted(
                Messages.quote(column.name()),
                expected,
                Messages.quote(cell),
                Messages.quote(CsvHeader.PROPERTY_PREFIX + column.name())));
  }
}
