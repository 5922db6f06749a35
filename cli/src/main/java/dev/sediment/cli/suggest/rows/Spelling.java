package dev.sediment.cli.suggest.rows;

import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;

/** Spells names and values from the samples so that a mapping takes them literally. */
public final class Spelling {
  private static final Set<String> RESERVED =
      Set.of(
          ("true false null in as break const continue else for function if import let loop package"
                  + " namespace return var void while")
              .split(" "));

  private Spelling() {}

  /** Returns a CEL string. A dollar before a brace would be a config provider's to Connect. */
  public static String literal(String text) {
    StringBuilder literal = new StringBuilder("'");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\'' || c == '\\') {
        literal.append('\\').append(c);
      } else if (Character.isISOControl(c) || text.startsWith("${", i)) {
        literal.append("\\u%04x".formatted((int) c));
      } else {
        literal.append(c);
      }
    }
    return literal.append('\'').toString();
  }

  /** Returns a CEL condition that an expression gives one of some texts. */
  static String isOneOf(String expression, Collection<String> texts) {
    String list = texts.stream().map(Spelling::literal).collect(Collectors.joining(", "));
    return expression + (texts.size() == 1 ? " == " + list : " in [" + list + "]");
  }

  /** Returns the CEL that reads a field, to follow its object. */
  public static String select(String field) {
    return isIdentifier(field) ? "." + field : "[" + literal(field) + "]";
  }

  /** Returns the CEL that reads a field that may be absent, to follow its object. */
  static String selectOptional(String field) {
    return isIdentifier(field) ? ".?" + field : "[?" + literal(field) + "]";
  }

  /** Returns whether a template, or a list of properties, can name the field. */
  public static boolean fitsPath(String field) {
    return !field.isEmpty() && field.indexOf('`') < 0 && !field.contains("${");
  }

  /** Returns a field's name as one step of a path. */
  public static String step(String field) {
    return field.matches("(?!(key|item|index)$)[\\p{L}\\p{N}_]+") ? field : "`" + field + "`";
  }

  /** Returns whether the name needs no quoting anywhere. */
  public static boolean isIdentifier(String field) {
    return field.matches("[A-Za-z_]\\w*") && !RESERVED.contains(field);
  }
}
