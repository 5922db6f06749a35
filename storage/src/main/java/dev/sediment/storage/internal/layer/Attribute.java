package dev.sediment.storage.internal.layer;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.json.Scalars;
import dev.sediment.storage.model.Field;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field or a property of entities that can have an equality index.
 *
 * @param column the column that holds it
 * @param property the property's name; empty for another column
 */
public record Attribute(NodeColumn column, String property) {
  /** Those that always have an index. */
  public static final List<Attribute> BUILT_IN =
      Stream.of(
              NodeColumn.TYPE,
              NodeColumn.CLASS,
              NodeColumn.SOURCE,
              NodeColumn.FILE,
              NodeColumn.NAME)
          .map(Attribute::of)
          .toList();

  private static final Object ABSENT = new Object();
  // Of larger properties, only the wanted member is brought onto the heap.
  private static final int MAX_COPIED_BYTES = 64 << 10;

  /** Returns the attribute that is a whole column. */
  public static Attribute of(NodeColumn column) {
    return new Attribute(column, "");
  }

  /** Returns the attribute that is one property. */
  public static Attribute ofProperty(String name) {
    return new Attribute(NodeColumn.METADATA, name);
  }

  /** Returns the built-in attributes and these properties. */
  public static List<Attribute> indexed(Set<String> properties) {
    return Stream.concat(BUILT_IN.stream(), properties.stream().sorted().map(Attribute::ofProperty))
        .toList();
  }

  /** Returns whether it is a property. */
  public boolean isProperty() {
    return column == NodeColumn.METADATA;
  }

  /** Returns the key under which a row is indexed; empty if it is not. */
  public Text key(NodeTable table, int row) {
    return key(table.text(row, column));
  }

  /** Returns the key of one part's values. */
  public Text key(RowValues values) {
    return key(values.text(column));
  }

  /** Returns whether a part has this attribute, so that parts of lower rank have no say in it. */
  public boolean isSetIn(RowValues values) {
    return switch (column) {
      case METADATA -> !ABSENT.equals(member(values.properties(), ABSENT));
      default -> !values.text(column).isEmpty();
    };
  }

  /** Returns the key of a row that has this text in {@link #column}. */
  public Text key(Text cell) {
    return isProperty() ? keyOfValue(member(cell, null)) : cell;
  }

  /** Returns the key of the rows that have a value; empty if none can. */
  public Text keyOfValue(@Nullable Object value) {
    if (!isProperty()) {
      return value instanceof String text ? Text.of(text) : Text.EMPTY;
    }
    byte[] key = Scalars.indexKey(value);
    return key == null ? Text.EMPTY : Text.of(key);
  }

  /** Returns whether a row settles this attribute, so that older rows have no say in it. */
  public boolean isDecidedBy(NodeTable table, int row) {
    int kind = table.kind(row);
    return switch (column) {
      case ID, TYPE -> true;
      case CLASS -> RowKind.decides(kind, Field.CLASS);
      case NAME -> RowKind.decides(kind, Field.NAME);
      case FILE -> RowKind.decides(kind, Field.FILE);
      case SOURCE -> RowKind.decides(kind, Field.SOURCE);
      case METADATA -> !RowKind.isPatch(kind) || isNamedBy(table, row);
    };
  }

  /** Returns whether a row's metadata names this property, with whatever value. */
  public boolean isNamedBy(NodeTable table, int row) {
    return !ABSENT.equals(member(table.text(row, column), ABSENT));
  }

  private @Nullable Object member(Text metadata, @Nullable Object absent) {
    byte[] json =
        metadata.length() <= MAX_COPIED_BYTES
            ? metadata.toBytes()
            : Members.only(metadata, Set.of(property));
    return Json.readMember(json, property, absent);
  }

  /** Returns {@code type}, {@code class} and so on, or {@code property.NAME}. */
  @Override
  public String toString() {
    return isProperty() ? "property." + property : column.name().toLowerCase(Locale.ROOT);
  }
}
