package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.tables.TableKey.Origin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows are relationships.
 *
 * @param key what identifies a relationship, which may be its ends where the table has no key
 * @param reason why it is one, to follow "since"
 */
public record JoinTable(End from, End to, TableKey key, String reason) {
  /**
   * One end of the relationships.
   *
   * @param reference null if the end's table is not among the samples
   */
  public record End(SampledField field, Phrase role, @Nullable Reference reference) {
    Phrase thing() {
      return reference == null ? role : reference.target().name();
    }
  }

  /** Returns the table as a join table, unless its rows are things in their own right. */
  public static Optional<JoinTable> of(SampledTable table) {
    List<End> ends = ends(table);
    if (ends.size() != 2
        || table.isReferenced()
        || !table.objectLists().isEmpty()
        || table.references().stream().anyMatch(Reference::isList)) {
      return Optional.empty();
    }
    Comparator<End> startFirst =
        Comparator.<End, Boolean>comparing(end -> !Vocabulary.isStart(end.role()))
            .thenComparing(end -> !table.name().startsWith(end.thing()))
            .thenComparing(end -> table.fields().indexOf(end.field()));
    ends.sort(startFirst);
    return reason(table, ends)
        .map(reason -> new JoinTable(ends.get(0), ends.get(1), key(table, ends), reason));
  }

  private static List<End> ends(SampledTable table) {
    List<End> ends = new ArrayList<>();
    for (Reference reference : table.references()) {
      ends.add(new End(reference.field(), reference.role(), reference));
    }
    TableKey key = table.key();
    for (SampledField field : table.fields()) {
      Phrase identified = Vocabulary.identified(field.name());
      Phrase role = identified.isEmpty() ? field.name() : identified;
      boolean inKey = key.isComposite() && key.fields().contains(field);
      boolean ownLine = Vocabulary.isDetail(role) && table.name().endsWith(role);
      boolean namesThing =
          (table.unresolved().contains(field) && !ownLine)
              || Vocabulary.isBareEnd(role)
              || (Vocabulary.isNaturalKey(role.last(1)) && !Vocabulary.isCommon(role.last(1)));
      if (namesThing
          && field.isTopLevel()
          && field.isComplete()
          && table.references().size() < 2
          && (inKey || isAllLink(table))
          && ends.stream().noneMatch(end -> isPartOf(field, end))) {
        ends.add(new End(field, role, null));
      }
    }
    List<End> inKey = ends.stream().filter(end -> key.fields().contains(end.field())).toList();
    return key.isComposite() && inKey.size() == 2 ? new ArrayList<>(inKey) : ends;
  }

  /** Without a sampled table at its end, a field is taken for one only in an evident join table. */
  private static boolean isAllLink(SampledTable table) {
    return Vocabulary.isLink(table.name())
        || (table.key().origin() == Origin.NONE
            && table.name().size() > 1
            && table.fields().size() <= 3)
        || (table.key().origin() == Origin.NONE && table.fields().size() == 2);
  }

  private static Optional<String> reason(SampledTable table, List<End> ends) {
    TableKey key = table.key();
    Phrase name = table.name();
    List<SampledField> endFields = ends.stream().map(End::field).toList();
    long named =
        ends.stream()
            .map(end -> end.thing().last(1))
            .filter(name::contains)
            .map(Phrase::singular)
            .distinct()
            .count();
    boolean bare =
        table.fields().stream()
            .filter(field -> field.isTopLevel() && !field.isObject())
            .allMatch(
                field ->
                    ends.stream().anyMatch(end -> isPartOf(field, end))
                        || field == key.soleField()
                        || field.path().get(0).startsWith("__")
                        || Vocabulary.isAudit(field.name()));
    if ((key.isComposite() && key.fields().containsAll(endFields)) || keySpells(table, endFields)) {
      return Optional.of("its key is made of two references");
    } else if (table.isNamed()) {
      return Optional.empty();
    } else if (Vocabulary.isLink(name)
        || (named == 2 && name.size() > 1)
        || (named == 1 && Vocabulary.isDetail(name))) {
      return Optional.of("it has two references, and is named like a join table");
    } else if (key.origin() == Origin.NONE) {
      return Optional.of("it has two references, and no key of its own");
    }
    // A loan or an order with an id of its own is a thing, however few its fields.
    boolean thing =
        name.size() == 1 && !Vocabulary.isVerb(name) && !endFields.contains(key.soleField());
    return bare && !thing && endFields.stream().allMatch(SampledField::isComplete)
        ? Optional.of("it has two references and few other fields")
        : Optional.empty();
  }

  /** A producer that keys its records with text writes the two as 7:12, or the like. */
  private static boolean keySpells(SampledTable table, List<SampledField> ends) {
    List<String> keys = table.key().texts();
    List<Map<?, ?>> rows = table.rows().rows();
    for (int i = 0; i < keys.size(); i++) {
      String key = keys.get(i);
      String one = String.valueOf(SampledField.idText(ends.get(0).valueIn(rows.get(i))));
      String other = String.valueOf(SampledField.idText(ends.get(1).valueIn(rows.get(i))));
      boolean both =
          (key.startsWith(one) && key.endsWith(other))
              || (key.startsWith(other) && key.endsWith(one));
      if (!both || key.length() <= one.length() + other.length()) {
        return false;
      }
    }
    return !keys.isEmpty() && table.key().fields().isEmpty();
  }

  /** A table without a key is keyed by its ends, unless that would merge different facts. */
  private static TableKey key(SampledTable table, List<End> ends) {
    TableKey key = table.key();
    RowSet rows = table.rows();
    List<SampledField> pair = new ArrayList<>();
    for (End end : ends) {
      pair.addAll(end.reference() == null ? List.of(end.field()) : end.reference().fields());
    }
    boolean keyedByOneEnd =
        pair.contains(key.soleField()) && !rows.isChangeLog() && rows.tombstones().isEmpty();
    boolean pairIdentifies =
        rows.isChangeLog()
            || rows.rules().containsKey("delete.when")
            || table.fields().stream().allMatch(f -> pair.contains(f) || f.values().size() == 1)
            || (table.fields().stream().noneMatch(f -> Vocabulary.isTime(f.name()))
                && table.keys().guesser().areUnique(pair));
    boolean usable =
        pair.stream().allMatch(f -> f.isComplete() && f.root() == SampledField.Root.ROW);
    if (!usable || !(key.origin() == Origin.NONE || keyedByOneEnd)) {
      return key;
    } else if (pairIdentifies || Vocabulary.isLink(table.name()) || keyedByOneEnd) {
      return table
          .keys()
          .ofFields(
              Origin.GUESSED, pair, "so a later row with the same ends replaces an earlier one");
    }
    return key;
  }

  private static boolean isPartOf(SampledField field, End end) {
    return field == end.field()
        || (end.reference() != null && end.reference().fields().contains(field));
  }
}
