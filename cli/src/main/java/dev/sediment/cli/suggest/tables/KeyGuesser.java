package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Tells from their names and values which fields of a table could be its key. */
final class KeyGuesser {
  private final RowSet table;
  private final List<Phrase> tables;
  private final List<SampledField> topLevel;
  private final List<SampledField> complete;

  /** Takes a table, its top-level fields, and the names of all sampled tables. */
  KeyGuesser(RowSet table, List<SampledField> topLevel, List<Phrase> tables) {
    this.table = table;
    this.tables = tables;
    this.topLevel = topLevel;
    complete = topLevel.stream().filter(SampledField::isComplete).toList();
  }

  /** Returns the field that is named like the table's id. */
  Optional<SampledField> id() {
    return ownIds().filter(field -> !isLineNumber(field)).findFirst();
  }

  /** Returns the fields that look most like a key, for a table that has no {@link #id}. */
  Optional<List<SampledField>> otherKey() {
    return naturalKey().map(List::of).or(this::parentAndPosition);
  }

  /** Returns whether no two rows agree in all of these fields. */
  boolean areUnique(List<SampledField> fields) {
    Set<List<?>> seen = new HashSet<>();
    return table.rows().stream()
        .allMatch(row -> seen.add(fields.stream().map(field -> field.valueIn(row)).toList()));
  }

  /** Returns whether a name is that of the table's own identifier, as order_id is in orders. */
  static boolean isOwnId(Phrase name, Phrase table) {
    Phrase subject = Vocabulary.identified(name);
    return table.endsWith(subject) || (subject.size() == 1 && subject.abbreviates(table));
  }

  /** Returns all fields that are named like the table's id, the likeliest first. */
  Stream<SampledField> ownIds() {
    Predicate<SampledField> own = this::identifiesRow;
    return Stream.<Predicate<SampledField>>of(
            field -> field.name().lastWord().equals("id") && field.name().size() == 1,
            own.and(field -> Vocabulary.endsInId(field.name())),
            field -> Vocabulary.isBareId(field.name()),
            own,
            field -> field.name().is(table.name()) && isNearlyUnique(field))
        .flatMap(rule -> complete.stream().filter(rule));
  }

  /** The order_id of shop_orders is its own, but the author_id of book_authors is not. */
  private boolean identifiesRow(SampledField field) {
    Phrase subject = Vocabulary.identified(field.name());
    Phrase qualifier = table.name().dropLast(subject.size());
    return table.name().is(subject)
        || (isOwnId(field.name(), table.name())
            && !namesAnotherTable(field)
            && isNearlyUnique(field)
            && topLevel.stream().noneMatch(f -> qualifier.is(Vocabulary.identified(f.name()))));
  }

  private boolean namesAnotherTable(SampledField field) {
    return tables.stream().anyMatch(Vocabulary.identified(field.name())::endsWith);
  }

  /** In order_lines, line_no is named like the table's own id, but counts within one order. */
  private boolean isLineNumber(SampledField field) {
    return Vocabulary.isPosition(field.name())
        && (Vocabulary.isDetail(table.name()) || !isNearlyUnique(field));
  }

  /** Beside another table's id, a SKU is more likely a reference, unless the row has a name. */
  private Optional<SampledField> naturalKey() {
    boolean named = NameFinder.isNamed(table, topLevel);
    if (!named && topLevel.stream().anyMatch(field -> Vocabulary.endsInId(field.name()))) {
      return Optional.empty();
    }
    Predicate<SampledField> leadingId =
        field ->
            field == complete.get(0)
                && Vocabulary.endsInId(field.name())
                && !namesAnotherTable(field)
                && field.isUnique();
    Predicate<SampledField> natural =
        field ->
            Vocabulary.isNaturalKey(field.name().last(1))
                && isNaturalHere(field)
                && ((named || table.isChangeLog()) ? isNearlyUnique(field) : field.isUnique());
    Predicate<SampledField> leadingText =
        field ->
            named
                && field == complete.get(0)
                && field.isUnique()
                && !field.holdsIntegers()
                && !namesAnotherTable(field)
                && !Vocabulary.isMeasure(field.name());
    return Stream.of(leadingId, natural, leadingText)
        .flatMap(rule -> complete.stream().filter(rule))
        .findFirst();
  }

  /** A loan's book_isbn is a book's key, not its own. */
  private boolean isNaturalHere(SampledField field) {
    return field.name().size() == 1 || table.name().endsWith(field.name().dropLast(1));
  }

  private Optional<List<SampledField>> parentAndPosition() {
    for (SampledField parent : complete) {
      for (SampledField position : complete) {
        List<SampledField> pair = List.of(parent, position);
        if (!Vocabulary.identified(parent.name()).isEmpty()
            && parent != position
            && Vocabulary.isPosition(position.name())
            && position.holdsIntegers()
            && (table.isChangeLog() || areUnique(pair))) {
          return Optional.of(pair);
        }
      }
    }
    return Optional.empty();
  }

  /** In a change log, or in rows that are updated, a key comes more than once. */
  private boolean isNearlyUnique(SampledField field) {
    return table.isChangeLog() || field.values().size() * 3 >= field.filled() * 2;
  }
}
