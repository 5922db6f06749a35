package dev.sediment.cli.suggest.rows;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.SampledField.Root;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lists the fields of rows. It stops at a limit, because an object that is used as a map can have
 * any number of them.
 */
public final class SampledFields {
  private static final int MOST_FIELDS = 1000;
  private static final int MOST_NESTED_FIELDS = 50;
  private static final int DEEPEST = 4;

  private SampledFields() {}

  /** Returns the fields in the order in which they first come, and the nested ones after them. */
  public static List<SampledField> of(Root root, List<? extends Map<?, ?>> rows) {
    List<SampledField> fields = new ArrayList<>();
    Deque<List<String>> paths = new ArrayDeque<>(inside(null, rows));
    while (!paths.isEmpty() && fields.size() < MOST_FIELDS) {
      List<String> path = paths.remove();
      SampledField field = new SampledField(root, path, name(path), rows);
      fields.add(field);
      if (field.isObject() && path.size() < DEEPEST) {
        paths.addAll(inside(field, rows));
      }
    }
    return fields;
  }

  private static List<List<String>> inside(
      @Nullable SampledField parent, List<? extends Map<?, ?>> rows) {
    Set<Object> names = new LinkedHashSet<>();
    for (Map<?, ?> row : rows) {
      if ((parent == null ? row : parent.valueIn(row)) instanceof Map<?, ?> object) {
        names.addAll(object.keySet());
      }
    }
    List<List<String>> paths = new ArrayList<>();
    for (Object name : names) {
      List<String> path = new ArrayList<>(parent == null ? List.of() : parent.path());
      path.add(String.valueOf(name));
      paths.add(path);
    }
    return parent == null || paths.size() <= MOST_NESTED_FIELDS ? paths : List.of();
  }

  /** The wrappers of extended JSON, such as {@code $oid}, are no part of a name. */
  private static Phrase name(List<String> path) {
    Phrase name = Phrase.of(path.get(0));
    for (String step : path.subList(1, path.size())) {
      name = step.startsWith("$") ? name : name.plus(Phrase.of(step));
    }
    // In lower case alone, customerid has no boundary to split at.
    String word = name.lastWord();
    if (word.matches("\\p{L}{3,}(id|key)s?") && !Vocabulary.onlyEndsLikeId(word)) {
      return name.dropLast(1).plus(Phrase.of(word.replaceFirst("(id|key)s?$", "_$0")));
    }
    return name;
  }
}
