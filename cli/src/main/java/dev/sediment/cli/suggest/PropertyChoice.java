package dev.sediment.cli.suggest;

import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.Findings;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.rows.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Keeps every field as a property, except for secrets and for fields that the graph represents in
 * another way.
 */
final class PropertyChoice {
  private PropertyChoice() {}

  /**
   * Sets {@code properties}.
   *
   * @param object the nested object whose fields are wanted, or null for all of the row or element
   * @param fields those of the row or the element, nested ones included
   */
  static void set(
      Map<String, String> mapping,
      @Nullable SampledField object,
      List<SampledField> fields,
      Collection<SampledField> used,
      Findings findings) {
    List<String> base = object == null ? List.of() : object.path();
    boolean ofElement = mapping.containsKey("each");
    StringJoiner list = new StringJoiner(",");
    list.add(object != null ? object.spelling() + ".*" : ofElement ? "item.*" : "*");
    for (SampledField field : fields) {
      List<String> path = field.path();
      if (field.root() == SampledField.Root.KEY || !path.subList(0, path.size() - 1).equals(base)) {
        if (object == null && !field.isTopLevel() && Vocabulary.isSecret(field.name())) {
          findings.doubt(
              "The nested field " + field + " looks like a secret. Check where it goes.");
        }
        continue;
      }
      String name = path.get(path.size() - 1);
      boolean secret = Vocabulary.isSecret(field.name());
      boolean bookkeeping = name.equals("__deleted") || (name.equals("_id") && field.isObject());
      if (secret && !Spelling.fitsPath(name)) {
        findings.doubt(
            "The field " + field + " looks like a secret, but cannot be left out by name.");
      } else if ((secret || bookkeeping || used.contains(field)) && Spelling.fitsPath(name)) {
        list.add("-" + field.spelling());
        if (secret) {
          findings.chose("The field " + field + " looks like a secret, so it is left out.");
        }
      }
    }
    mapping.put("properties", list.toString());
    if (object == null) {
      fields.forEach(field -> unwrap(field, mapping));
    }
  }

  /** Takes a value out of its wrapper of MongoDB's extended JSON, in the rows where it has one. */
  private static void unwrap(SampledField field, Map<String, String> mapping) {
    List<String> path = field.path();
    String name = path.get(0);
    if (path.size() == 2
        && path.get(1).matches("\\$(oid|date|numberLong|numberDecimal)")
        && field.root() == SampledField.Root.ROW
        && !field.isObject()
        && Spelling.isIdentifier(name)
        && !name.equals("_id")
        && !Vocabulary.isSecret(field.name())) {
      String whole = "row.?" + name + ".orValue(null)";
      String inner = field.from("row");
      mapping.put(
          "property." + name,
          "type(%1$s) == map && %2$s in row.%3$s ? %4$s : %1$s"
              .formatted(
                  whole,
                  Spelling.literal(path.get(1)),
                  name,
                  path.get(1).equals("$numberLong") ? "int(" + inner + ")" : inner));
    }
  }
}
