package dev.sediment.cli.formats;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a CSV header, taken apart: {@code since:int}, {@code personId:ID(Person)}, {@code
 * ~from}.
 *
 * @param name what comes before the colon; it may be empty
 * @param marker the role that Neo4j's or Neptune's spelling gives the column
 * @param type its declared type
 * @param array whether its cells are lists
 * @param group Neo4j's ID space, or empty
 * @param options what Neo4j has in braces
 */
record Heading(
    String name,
    @Nullable Role marker,
    @Nullable PropertyType type,
    boolean array,
    String group,
    Map<String, String> options) {

  /** What a column's cells are. */
  enum Role {
    ID,
    FROM,
    TO,
    TYPE,
    /** The types of an entity, separated by semicolons. */
    LABELS,
    /** The type of a row that has no other. */
    LABEL_AS_TYPE,
    NAME,
    CLASS,
    FILE,
    SOURCE,
    CONTENT_HASH,
    OP,
    KIND,
    DETACH,
    /** A JSON object. */
    PROPERTIES,
    PROPERTY,
    IGNORED;

    /** Returns the event's field of this name. */
    String field() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final Pattern SUFFIXED =
      Pattern.compile(
          "(?s)([^{]*?)\\s*(?<!\\\\):\\s*(\\w+)(\\[])?(?:\\(([^)]*)\\))?(\\[])?\\s*(?:\\{(.*)})?");
  private static final Pattern OPTION = Pattern.compile("([\\w-]+)\\s*:\\s*['\"]?([^,'\"]*)");
  private static final Pattern PADDING = Pattern.compile("^[\\h\\s\uFEFF]++|[\\h\\s]++$");
  private static final Map<String, Role> NEPTUNE =
      Map.of("~id", Role.ID, "~label", Role.LABELS, "~from", Role.FROM, "~to", Role.TO);
  private static final Map<String, Role> NEO4J =
      Map.of(
          "ID", Role.ID,
          "LABEL", Role.LABELS,
          "START_ID", Role.FROM,
          "END_ID", Role.TO,
          "TYPE", Role.TYPE,
          "IGNORE", Role.IGNORED);

  /** A suffix that is neither a role nor a type is part of the name, as in {@code dc:title}. */
  static Heading parse(String cell) {
    String text = PADDING.matcher(cell).replaceAll("");
    Matcher parts = SUFFIXED.matcher(text);
    if (parts.matches()) {
      // After a name only capitals count, so that rdfs:label and osm:id stay properties.
      String suffix = parts.group(2);
      Role marker = NEO4J.get(parts.group(1).isEmpty() ? suffix.toUpperCase(Locale.ROOT) : suffix);
      PropertyType type = PropertyType.named(suffix).orElse(null);
      if (marker != null || type != null) {
        return new Heading(
            unescape(parts.group(1)),
            marker,
            type,
            parts.group(3) != null || parts.group(5) != null,
            marker == null || parts.group(4) == null ? "" : parts.group(4),
            options(parts.group(6)));
      }
    }
    Role marker = NEPTUNE.get(text.toLowerCase(Locale.ROOT));
    return new Heading(marker == null ? unescape(text) : "", marker, null, false, "", Map.of());
  }

  /** Returns the name by which it may be one of an event's fields, or else an empty text. */
  String keyword() {
    return marker == null && !array ? name.toLowerCase(Locale.ROOT) : "";
  }

  private static String unescape(String name) {
    return name.replace("\\:", ":");
  }

  private static Map<String, String> options(@Nullable String braced) {
    Map<String, String> options = new HashMap<>();
    for (Matcher option = OPTION.matcher(braced == null ? "" : braced); option.find(); ) {
      options.put(option.group(1).toLowerCase(Locale.ROOT), option.group(2).strip());
    }
    return options;
  }
}
