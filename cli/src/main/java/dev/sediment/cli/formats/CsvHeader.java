package dev.sediment.cli.formats;

import dev.sediment.cli.formats.Heading.Role;
import dev.sediment.schemas.codec.Messages;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives each column of a table its role, which can depend on the other columns. */
final class CsvHeader {
  /** Makes a property of a column that would be a field. */
  static final String PROPERTY_PREFIX = "properties.";

  private static final Set<Role> NAMED_AS_FIELDS =
      EnumSet.complementOf(
          EnumSet.of(Role.LABELS, Role.LABEL_AS_TYPE, Role.PROPERTY, Role.IGNORED));

  /** In another tool's file, a column of such a name is the user's own data. */
  private static final Set<Role> ONLY_OF_EVENTS =
      EnumSet.of(Role.OP, Role.KIND, Role.DETACH, Role.PROPERTIES, Role.CONTENT_HASH);

  /** Whose conventions a table follows. */
  enum Dialect {
    EVENTS,
    /** Neo4j's importer, or Neptune's. */
    IMPORTER,
    GEPHI
  }

  /**
   * A column.
   *
   * @param name what it is called as a property
   */
  record Column(Role role, String name, Heading heading) {}

  private final Set<Role> marked = EnumSet.noneOf(Role.class);
  private final Set<String> keywords = new HashSet<>();
  private final List<Column> columns = new ArrayList<>();
  private final Dialect dialect;

  CsvHeader(List<String> cells) {
    List<Heading> headings = cells.stream().map(Heading::parse).toList();
    for (Heading heading : headings) {
      keywords.add(heading.keyword());
      if (heading.marker() != null && heading.marker() != Role.IGNORED) {
        marked.add(heading.marker());
      }
    }
    boolean gephiNodes = keywords.contains("label") && !keywords.contains("type") && !hasFromTo();
    dialect =
        !marked.isEmpty()
            ? Dialect.IMPORTER
            : gephiNodes || hasSourceTarget() ? Dialect.GEPHI : Dialect.EVENTS;
    for (Heading heading : headings) {
      String name = heading.name();
      boolean prefixed = heading.keyword().startsWith(PROPERTY_PREFIX);
      columns.add(
          new Column(
              role(heading), prefixed ? name.substring(PROPERTY_PREFIX.length()) : name, heading));
    }
  }

  /** Returns whether a row, read as a header, would say which entity or relationship is meant. */
  static boolean identifies(List<String> cells) {
    CsvHeader header = new CsvHeader(cells);
    return (header.has(Role.ID) || (header.has(Role.FROM) && header.has(Role.TO)))
        && (cells.size() > 1 || header.dialect == Dialect.IMPORTER);
  }

  /** Returns whether it would also say of which type that is. */
  static boolean isComplete(List<String> cells) {
    return identifies(cells) && new CsvHeader(cells).hasType();
  }

  List<Column> columns() {
    return columns;
  }

  Dialect dialect() {
    return dialect;
  }

  boolean has(Role role) {
    return columns.stream().anyMatch(column -> column.role() == role);
  }

  /** Refuses a header that is ambiguous, or with which no row could be valid. */
  void check() {
    Map<String, Integer> seen = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      Role role = column.role();
      if (role == Role.PROPERTY || (role == Role.ID && column.heading().marker() != null)) {
        requireFirst(seen, column.name().isEmpty() ? "" : Messages.quote(column.name()), i);
      }
      if (NAMED_AS_FIELDS.contains(role) || role == Role.LABEL_AS_TYPE) {
        requireFirst(seen, "the field " + Messages.quote(role.field()), i);
      }
    }
    if (dialect == Dialect.EVENTS && !hasType() && !has(Role.OP)) {
      throw new IllegalArgumentException(
          "the header has no column \"type\"; add one that says what each row is, such as "
              + (has(Role.FROM) ? "KNOWS" : "person"));
    }
  }

  private static void requireFirst(Map<String, Integer> seen, String what, int index) {
    Integer earlier = what.isEmpty() ? null : seen.putIfAbsent(what, index);
    if (earlier != null) {
      throw new IllegalArgumentException(
          "the columns %d and %d are both %s; rename or remove one"
              .formatted(earlier + 1, index + 1, what));
    }
  }

  private boolean hasType() {
    return has(Role.TYPE) || has(Role.LABELS) || has(Role.LABEL_AS_TYPE);
  }

  private boolean hasFromTo() {
    return keywords.contains("from") && keywords.contains("to");
  }

  private boolean hasSourceTarget() {
    return keywords.contains("source") && keywords.contains("target") && !hasFromTo();
  }

  private Role role(Heading heading) {
    if (heading.marker() != null) {
      return heading.marker();
    }
    String keyword = heading.keyword();
    if (dialect == Dialect.GEPHI && hasSourceTarget()) {
      switch (keyword) {
        case "source" -> keyword = "from";
        case "target" -> keyword = "to";
        case "from", "to" -> keyword = "";
        default -> {}
      }
    }
    if (keyword.equals("label")) {
      return roleOfLabel();
    }
    for (Role role : NAMED_AS_FIELDS) {
      if (role.field().equals(keyword) && isFree(role)) {
        return role;
      }
    }
    return Role.PROPERTY;
  }

  /** Gephi's label of a node is its name. Other tools call the type so. */
  private Role roleOfLabel() {
    if (dialect == Dialect.GEPHI) {
      return hasSourceTarget() || keywords.contains("name") ? Role.LABEL_AS_TYPE : Role.NAME;
    }
    return dialect == Dialect.EVENTS && !keywords.contains("type")
        ? Role.LABEL_AS_TYPE
        : Role.PROPERTY;
  }

  /** Returns whether a column can be a field just by its name. */
  private boolean isFree(Role role) {
    if (marked.contains(role) || (dialect != Dialect.EVENTS && ONLY_OF_EVENTS.contains(role))) {
      return false;
    }
    return switch (role) {
      case TYPE -> !marked.contains(Role.LABELS);
      case FROM, TO -> !marked.contains(Role.ID);
      default -> true;
    };
  }
}
