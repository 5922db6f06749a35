package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import java.util.List;
import java.util.Optional;

/** Finds the fields by which a person would know a row. */
public final class NameFinder {
  private NameFinder() {}

  /** Returns one field, a first and a last name, or none. */
  public static List<SampledField> find(Phrase thing, List<SampledField> fields) {
    List<SampledField> proper = properName(thing, fields);
    return proper.isEmpty() ? first(Vocabulary.LESSER_NAMES, thing, fields) : proper;
  }

  static boolean isNamed(RowSet table, List<SampledField> fields) {
    return !properName(table.name(), fields).isEmpty();
  }

  private static List<SampledField> properName(Phrase thing, List<SampledField> fields) {
    List<SampledField> name = first(Vocabulary.NAMES, thing, fields);
    List<SampledField> given = first(Vocabulary.GIVEN_NAMES, thing, fields);
    List<SampledField> family = first(Vocabulary.FAMILY_NAMES, thing, fields);
    boolean person = !given.isEmpty() && !family.isEmpty();
    // A person's title is "Dr" or "Engineer".
    if (person && (name.isEmpty() || !name.get(0).name().lastWord().equals("name"))) {
      return List.of(given.get(0), family.get(0));
    }
    return name;
  }

  private static List<SampledField> first(
      List<Phrase> wanted, Phrase thing, List<SampledField> fields) {
    for (Phrase name : wanted) {
      Optional<SampledField> found =
          fields.stream()
              .filter(field -> field.isTopLevel() && field.isScalar() && field.filled() > 0)
              .filter(field -> field.name().is(name) || isNameOf(field.name(), name, thing))
              .findFirst();
      if (found.isPresent()) {
        return List.of(found.get());
      }
    }
    return List.of();
  }

  /** In products, product_name is the row's name, and supplier_name is not. */
  private static boolean isNameOf(Phrase field, Phrase name, Phrase thing) {
    Phrase subject = field.dropLast(name.size());
    return field.endsWith(name)
        && (thing.endsWith(subject) || (subject.size() == 1 && subject.abbreviates(thing)));
  }
}
