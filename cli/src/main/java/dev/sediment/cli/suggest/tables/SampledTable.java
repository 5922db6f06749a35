package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.Findings;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.rows.SampledFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's fields and key. {@link ReferenceFinder} adds how it is linked with the others. */
public final class SampledTable {
  /**
   * Something by which other tables could refer to a row.
   *
   * @param field the field that holds it, if the row has one
   */
  record Handle(
      @Nullable SampledField field, Set<String> values, boolean primary, boolean integers) {
    Handle(@Nullable SampledField field, Set<String> values, boolean primary) {
      this(field, values, primary, SampledField.areIntegers(values));
    }
  }

  private final RowSet rows;
  private final List<SampledField> fields;
  private final KeyFinder keys;
  private final TableKey key;
  private final boolean named;
  private final List<Handle> handles = new ArrayList<>();
  private final List<ObjectList> objectLists;
  private final List<Reference> references = new ArrayList<>();
  private final List<SampledField> unresolved = new ArrayList<>();
  private final List<SampledField> amounts = new ArrayList<>();
  private @Nullable SampledField idField;
  private boolean referenced;

  SampledTable(RowSet rows, List<Phrase> tables) {
    this.rows = rows;
    List<SampledField> own = SampledFields.of(SampledField.Root.ROW, rows.rows());
    keys = new KeyFinder(rows, own, tables);
    key = keys.find();
    named = NameFinder.isNamed(rows, own);
    fields = Stream.concat(own.stream(), key.fields().stream()).distinct().toList();
    objectLists =
        own.stream()
            .filter(SampledField::isListOfObjects)
            .map(field -> new ObjectList(field, rows.rows()))
            .toList();
    if (!key.texts().isEmpty() || rows.rows().isEmpty()) {
      handles.add(new Handle(key.soleField(), Set.copyOf(key.texts()), true));
    }
    own.stream()
        .filter(this::isSecondKey)
        .forEach(field -> handles.add(new Handle(field, field.values(), false)));
  }

  public RowSet rows() {
    return rows;
  }

  public Phrase name() {
    return rows.name();
  }

  public Findings findings() {
    return rows.findings();
  }

  /** Returns the fields of its rows, and any that only its records' keys have. */
  public List<SampledField> fields() {
    return fields;
  }

  /** Returns whether its rows are people, going by its name or by its fields. */
  boolean holdsPeople() {
    return Vocabulary.isPeople(name())
        || fields.stream()
            .anyMatch(field -> field.isTopLevel() && Vocabulary.isPersonal(field.name()));
  }

  public TableKey key() {
    return key;
  }

  public List<ObjectList> objectLists() {
    return objectLists;
  }

  /** Returns the references in its rows, but for those inside {@link #objectLists}. */
  public List<Reference> references() {
    return references;
  }

  /** Returns the fields that are named like references, but fit no sampled table. */
  public List<SampledField> unresolved() {
    return unresolved;
  }

  /**
   * Returns the fields whose values are some table's keys, but whose names say they are amounts.
   */
  public List<SampledField> amounts() {
    return amounts;
  }

  /** Returns the field that ids must be made of in place of the key, since references hold it. */
  public @Nullable SampledField idField() {
    return idField;
  }

  /**
   * Returns whether its records may be events that are keyed by their subject, as clicks by user.
   */
  public boolean mayBeEventsOfAnother() {
    return !rows.isChangeLog()
        && Set.copyOf(key.texts()).size() < key.texts().size()
        && references.stream().anyMatch(reference -> reference.field() == key.soleField());
  }

  KeyFinder keys() {
    return keys;
  }

  List<Handle> handles() {
    return handles;
  }

  /** Returns whether its rows have names, as things do and facts about things do not. */
  boolean isNamed() {
    return named;
  }

  boolean isReferenced() {
    return referenced;
  }

  void referTo(@Nullable SampledField by) {
    referenced = true;
    idField = by;
  }

  /** An id that is made of such a field needs a view, which patches cannot have. */
  private boolean isSecondKey(SampledField field) {
    Phrase name = field.name();
    return field.isTopLevel()
        && field.isComplete()
        && field != key.soleField()
        && !rows.isPatches()
        && field.values().size() >= (key.texts().isEmpty() ? field.filled() : primaryCount())
        && (Vocabulary.isNaturalKey(name)
            || Vocabulary.isCommon(name)
            || KeyGuesser.isOwnId(name, name())
            || mayBeTheRealKey(field));
  }

  /** Where the key is only a guess, any field of codes such as M-17 may be the real one. */
  private boolean mayBeTheRealKey(SampledField field) {
    return named
        && (key.origin() == TableKey.Origin.GUESSED || key.origin() == TableKey.Origin.NONE)
        && !Vocabulary.isMeasure(field.name())
        && !Vocabulary.endsInId(field.name())
        && field.values().stream().allMatch(value -> value.matches("(?=.*\\d)(?=.*\\p{L})\\S+"));
  }

  private int primaryCount() {
    return handles.get(0).values().size();
  }

  @Override
  public String toString() {
    return rows.toString();
  }
}
