package dev.sediment.cli.suggest.rows;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.schemas.codec.JsonNumber;
import dev.sediment.schemas.codec.PlainText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One field of some rows, perhaps a nested one, with the values that it has in the samples. */
public final class SampledField {
  /** What a path starts from. */
  public enum Root {
    ROW("row"),
    KEY("key"),
    ITEM("item");

    private final String variable;

    Root(String variable) {
      this.variable = variable;
    }
  }

  private enum Holding {
    SCALAR,
    OBJECT,
    LIST,
    SCALAR_ELEMENT,
    OBJECT_ELEMENT,
    /** Fractions, booleans, long texts and lists of lists, none of which is an id. */
    OTHER
  }

  private static final int LONGEST_VALUE = 500;
  private static final Pattern INTEGER = Pattern.compile("-?(0|[1-9]\\d{0,17})");

  private final Root root;
  private final List<String> path;
  private final Phrase name;
  private final List<? extends Map<?, ?>> rows;
  private final Set<Holding> holdings = EnumSet.noneOf(Holding.class);
  private final Set<String> values = new LinkedHashSet<>();
  private final boolean integers;
  private int filled;
  private boolean sometimesAbsent;
  private boolean sometimesEmpty;

  SampledField(Root root, List<String> path, Phrase name, List<? extends Map<?, ?>> rows) {
    this.root = root;
    this.path = List.copyOf(path);
    this.name = name;
    this.rows = rows;
    for (Map<?, ?> row : rows) {
      Object value = valueIn(row);
      sometimesAbsent |= value == null && (path.size() > 1 || !row.containsKey(path.get(0)));
      if ("".equals(value)) {
        sometimesEmpty = true;
      } else if (value != null) {
        filled++;
        observe(value);
      }
    }
    integers = areIntegers(values);
  }

  /** Returns the text of a value that can be an id, and null for any other. */
  public static @Nullable String idText(@Nullable Object value) {
    if (value instanceof String text) {
      return text.length() <= LONGEST_VALUE ? text : null;
    } else if (value instanceof Number || value instanceof JsonNumber) {
      String text = PlainText.of("a number", value);
      return text.contains(".") || text.length() > LONGEST_VALUE ? null : text;
    }
    return null;
  }

  /** Returns whether there are values, and all are integers, if only in text. */
  public static boolean areIntegers(Collection<String> values) {
    return !values.isEmpty() && values.stream().allMatch(v -> INTEGER.matcher(v).matches());
  }

  public Root root() {
    return root;
  }

  public List<String> path() {
    return path;
  }

  /** Returns the words of its whole path. */
  public Phrase name() {
    return name;
  }

  /** Returns whether it lies directly in the row, but for a wrapper of MongoDB's extended JSON. */
  public boolean isTopLevel() {
    return path.size() == 1 || (path.size() == 2 && path.get(1).startsWith("$"));
  }

  /** Returns whether it holds nothing but null, integers and short texts. */
  public boolean isScalar() {
    return holdings.isEmpty() || holdings.equals(Set.of(Holding.SCALAR));
  }

  /** Returns whether it holds lists of integers or short texts, which may all be empty. */
  public boolean isListOfScalars() {
    return !sometimesEmpty
        && holdings.contains(Holding.LIST)
        && Set.of(Holding.LIST, Holding.SCALAR_ELEMENT).containsAll(holdings);
  }

  public boolean isListOfObjects() {
    return !sometimesEmpty && holdings.equals(Set.of(Holding.LIST, Holding.OBJECT_ELEMENT));
  }

  public boolean isObject() {
    return !sometimesEmpty && holdings.equals(Set.of(Holding.OBJECT));
  }

  public boolean holdsIntegers() {
    return integers;
  }

  /** Returns its different values, or those of its lists' elements, as an id would spell them. */
  public Set<String> values() {
    return Collections.unmodifiableSet(values);
  }

  /** Returns in how many rows it is neither null nor empty text. */
  public int filled() {
    return filled;
  }

  /** Returns whether every row has a value that could identify it. */
  public boolean isComplete() {
    return isScalar() && filled == rows.size() && filled > 0;
  }

  public boolean isUnique() {
    return isComplete() && values.size() == filled;
  }

  public @Nullable Object valueIn(Map<?, ?> row) {
    Object value = row;
    for (String step : path) {
      value = value instanceof Map<?, ?> object ? object.get(step) : null;
    }
    return value;
  }

  /** Returns the objects in a row's list. */
  public List<Map<?, ?>> objectsIn(Map<?, ?> row) {
    List<Map<?, ?>> objects = new ArrayList<>();
    if (valueIn(row) instanceof List<?> list) {
      for (Object element : list) {
        if (element instanceof Map<?, ?> object) {
          objects.add(object);
        }
      }
    }
    return objects;
  }

  /**
   * Returns its place in a template.
   *
   * @param absentIsNull whether a field that is absent, or empty text, is to count as null
   */
  public String slot(boolean absentIsNull) {
    if (sometimesEmpty && absentIsNull) {
      return "{=%1$s == '' ? null : %1$s}".formatted(orElse("null"));
    } else if (!path.stream().allMatch(Spelling::fitsPath)) {
      return "{=" + orElse("null") + "}";
    }
    return "{" + spelling() + (absentIsNull && sometimesAbsent ? "?}" : "}");
  }

  /** Returns its path as a template or a list of properties spells it. */
  public String spelling() {
    String steps = path.stream().map(Spelling::step).collect(Collectors.joining("."));
    return root == Root.ROW ? steps : root.variable + "." + steps;
  }

  /** Returns the CEL that reads it from an object that is sure to have it. */
  public String from(String object) {
    return object + path.stream().map(Spelling::select).collect(Collectors.joining());
  }

  /** Returns the CEL that reads it, or gives a default where it is absent. */
  public String orElse(String fallback) {
    String steps = path.stream().map(Spelling::selectOptional).collect(Collectors.joining());
    return root.variable + steps + ".orValue(" + fallback + ")";
  }

  private void observe(Object value) {
    if (value instanceof List<?> list) {
      holdings.add(Holding.LIST);
      for (Object element : list) {
        if (element != null) {
          holdings.add(classify(element, Holding.SCALAR_ELEMENT, Holding.OBJECT_ELEMENT));
        }
      }
    } else {
      holdings.add(classify(value, Holding.SCALAR, Holding.OBJECT));
    }
  }

  private Holding classify(Object value, Holding ifScalar, Holding ifObject) {
    String text = idText(value);
    if (text == null) {
      return value instanceof Map ? ifObject : Holding.OTHER;
    }
    values.add(text);
    return ifScalar;
  }

  /** Returns its path for a message. */
  @Override
  public String toString() {
    String steps = String.join(".", path);
    return root == Root.ITEM ? "item." + steps : steps;
  }
}
