package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.rows.SampledFields;
import dev.sediment.cli.suggest.tables.TableKey.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a table's key. What the producer says comes first, and then what the fields suggest. */
final class KeyFinder {
  private static final String PLACE = "[partition, offset]";

  private final RowSet table;
  private final KeyGuesser guesser;
  private final List<SampledField> topLevel;
  private final List<SampledField> complete;

  /** Takes a table, its fields, and the names of all sampled tables. */
  KeyFinder(RowSet table, List<SampledField> fields, List<Phrase> tables) {
    this.table = table;
    topLevel = fields.stream().filter(SampledField::isTopLevel).toList();
    complete = topLevel.stream().filter(SampledField::isComplete).toList();
    guesser = new KeyGuesser(table, topLevel, tables);
  }

  TableKey find() {
    if (table.keyRule() instanceof RowSet.EnvelopeKey given) {
      return ofEnvelope(given);
    } else if (table.keyRule() instanceof RowSet.FieldKey rule && !rule.declared().isEmpty()) {
      List<SampledField> declared =
          rule.declared().stream().flatMap(n -> named(n).stream()).toList();
      if (declared.size() == rule.declared().size()) {
        return ofFields(Origin.GIVEN, declared, "as the records declare");
      }
    } else if (table.keyRule() instanceof RowSet.RecordKey rule) {
      TableKey key = ofRecords();
      if (key != null && (rule.primary() || !onlyPartitions(key))) {
        return key;
      }
    }
    return guess().orElseGet(this::none);
  }

  /** Returns a key that is computed from these fields of the row. */
  TableKey ofFields(Origin origin, List<SampledField> fields, String reason) {
    String expression = read(fields, "row");
    if (table.keyRule() instanceof RowSet.RecordKey rule && rule.deletedRow() != null) {
      expression = "row != null ? " + expression + " : " + read(fields, rule.deletedRow());
    } else if (!table.tombstones().stream().allMatch(key -> hasFields(key, fields))) {
      expression = "value != null ? " + expression + " : " + keyOfTombstone(fields);
    }
    List<String> texts = fields.size() == 1 ? texts(fields.get(0)) : List.of();
    return new TableKey(origin, fields, expression, texts, list(fields) + ", " + reason);
  }

  KeyGuesser guesser() {
    return guesser;
  }

  private TableKey ofEnvelope(RowSet.EnvelopeKey given) {
    List<String> texts = new ArrayList<>();
    for (Object key : table.keys()) {
      Object sole = key instanceof List<?> parts && parts.size() == 1 ? parts.get(0) : key;
      texts.add(Objects.requireNonNullElse(SampledField.idText(sole), ""));
    }
    List<SampledField> fields = texts.contains("") ? partsOfLists() : holding(texts);
    return new TableKey(
        Origin.GIVEN,
        fields,
        given.expression(),
        texts.contains("") ? List.of() : texts,
        given.reason());
  }

  /** Finds the field of each part of keys that are lists, or none if one part has none. */
  private List<SampledField> partsOfLists() {
    int size = table.keys().get(0) instanceof List<?> first ? first.size() : 0;
    List<SampledField> fields = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      List<@Nullable String> part = new ArrayList<>();
      for (Object key : table.keys()) {
        part.add(
            key instanceof List<?> all && all.size() == size
                ? SampledField.idText(all.get(i))
                : null);
      }
      complete.stream()
          .filter(field -> !fields.contains(field) && texts(field).equals(part))
          .findFirst()
          .ifPresent(fields::add);
    }
    return fields.size() == size ? fields : List.of();
  }

  /** Returns null unless every row came with a key that an id can be made of. */
  private @Nullable TableKey ofRecords() {
    List<Map<?, ?>> objects = new ArrayList<>();
    List<String> scalars = new ArrayList<>();
    for (Object key : table.keys()) {
      String text = SampledField.idText(key);
      if (text != null) {
        scalars.add(text);
      } else if (key instanceof Map<?, ?> object && isFlat(object)) {
        objects.add(object);
      }
    }
    if (scalars.size() == table.rows().size()) {
      List<SampledField> fields = holding(scalars);
      String reason = "the record's key" + (fields.isEmpty() ? "" : ", which is " + list(fields));
      return new TableKey(Origin.GIVEN, fields, null, scalars, reason);
    } else if (objects.size() < table.rows().size()) {
      return null;
    }
    List<SampledField> parts = SampledFields.of(SampledField.Root.KEY, objects);
    List<SampledField> fields =
        parts.stream().map(part -> named(part.path().get(0)).orElse(part)).toList();
    List<String> texts =
        parts.size() > 1
            ? List.of()
            : objects.stream().map(key -> text(parts.get(0).valueIn(key))).toList();
    return new TableKey(
        Origin.GIVEN, fields, null, texts, "the record's key, which has " + list(fields));
  }

  /** Producers also key records by something else, such as orders by customer, to order them. */
  private boolean onlyPartitions(TableKey key) {
    List<SampledField> own = guesser.ownIds().toList();
    SampledField sole = key.soleField();
    if (own.isEmpty() || key.texts().isEmpty() || own.contains(sole)) {
      return false;
    }
    Map<String, String> idByKey = new HashMap<>();
    List<String> ids = texts(own.get(0));
    boolean shared =
        IntStream.range(0, ids.size())
            .anyMatch(
                i ->
                    !idByKey
                        .computeIfAbsent(key.texts().get(i), k -> ids.get(i))
                        .equals(ids.get(i)));
    return shared
        || (sole != null && table.tombstones().isEmpty() && Vocabulary.endsInId(sole.name()));
  }

  private Optional<TableKey> guess() {
    String why =
        table.keys().stream().allMatch(Objects::nonNull) && !table.keys().isEmpty()
            ? ". The records' own keys do not identify the rows"
            : "";
    Optional<SampledField> id = guesser.id();
    if (id.isPresent()) {
      return Optional.of(ofFields(Origin.NAMED, List.of(id.get()), "going by its name" + why));
    }
    return guesser
        .otherKey()
        .map(fields -> ofFields(Origin.GUESSED, fields, "which is a guess from the samples" + why));
  }

  private TableKey none() {
    if ((table.isChangeLog() || table.isBatched()) && !complete.isEmpty()) {
      return ofFields(Origin.NONE, complete, "since none of them looks like one");
    }
    boolean someKeyed =
        table.keys().stream().anyMatch(Objects::nonNull)
            && table.keys().stream().allMatch(k -> k == null || SampledField.idText(k) != null);
    return new TableKey(
        Origin.NONE,
        List.of(),
        someKeyed ? "key != null ? key : " + PLACE : PLACE,
        List.of(),
        someKeyed
            ? "the record's key or, for the records without one, their partition and offset"
            : "the record's partition and offset, since nothing else identifies a row");
  }

  /** A tombstone's key is the row's only if no sampled record shows otherwise. */
  private String keyOfTombstone(List<SampledField> fields) {
    List<String> texts = texts(fields.get(0));
    boolean agrees =
        table.keyRule() instanceof RowSet.RecordKey
            && fields.size() == 1
            && table.tombstones().stream().allMatch(key -> SampledField.idText(key) != null)
            && IntStream.range(0, texts.size())
                .allMatch(
                    i ->
                        table.keys().get(i) == null
                            || texts.get(i).equals(text(table.keys().get(i))));
    if (!agrees) {
      table
          .findings()
          .doubt("The keys of its tombstones do not identify rows, so they delete nothing.");
    }
    return agrees ? "key" : PLACE;
  }

  /** Returns the field that has these values, if there is one; of several, the likeliest id. */
  private List<SampledField> holding(List<String> values) {
    return Stream.concat(guesser.ownIds(), complete.stream())
        .filter(field -> texts(field).equals(values))
        .limit(1)
        .toList();
  }

  private Optional<SampledField> named(String name) {
    return topLevel.stream().filter(field -> field.path().equals(List.of(name))).findFirst();
  }

  private List<String> texts(SampledField field) {
    return table.rows().stream().map(row -> text(field.valueIn(row))).toList();
  }

  private static String text(@Nullable Object value) {
    return Objects.requireNonNullElse(SampledField.idText(value), "");
  }

  private static boolean isFlat(Map<?, ?> key) {
    return !key.isEmpty()
        && key.values().stream().noneMatch(v -> v == null || v instanceof Map || v instanceof List);
  }

  private static boolean hasFields(@Nullable Object key, List<SampledField> fields) {
    return key instanceof Map<?, ?> object
        && fields.stream().allMatch(field -> field.valueIn(object) != null);
  }

  private static String read(List<SampledField> fields, String row) {
    String all = fields.stream().map(field -> field.from(row)).collect(Collectors.joining(", "));
    return fields.size() == 1 ? all : "[" + all + "]";
  }

  static String list(List<SampledField> fields) {
    return fields.stream().map(SampledField::toString).collect(Collectors.joining(" and "));
  }
}
