package dev.sediment.cli.suggest.rows;

import dev.sediment.cli.suggest.naming.Phrase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The sampled rows of one table, and the settings with which a mapping finds them in their topic. A
 * topic usually holds one table. The class that knows the topic's format fills this in.
 */
public final class RowSet {
  /** What a format says about the key of its rows. */
  public sealed interface KeyRule {}

  /**
   * The records' keys may identify the rows.
   *
   * @param primary whether the producer keys its records by the table's primary key
   * @param deletedRow the CEL for the row of a delete, where a delete has one
   */
  public record RecordKey(boolean primary, @Nullable String deletedRow) implements KeyRule {}

  /** An expression gives the key, which for each sampled row is in {@link RowSet#keys}. */
  public record EnvelopeKey(String expression, String reason) implements KeyRule {}

  /**
   * Only the row's own fields can identify it.
   *
   * @param declared the key's fields, if the records name them
   * @param rulesForKey the settings that also follow a change of the key, given its only field
   */
  public record FieldKey(List<String> declared, Function<String, Map<String, String>> rulesForKey)
      implements KeyRule {
    FieldKey() {
      this(List.of(), field -> Map.of());
    }
  }

  private final String topic;
  private final String table;
  private final Phrase name;
  private final Findings findings = new Findings();
  private final Map<String, String> rules = new LinkedHashMap<>();
  private final List<Map<?, ?>> rows = new ArrayList<>();
  private final List<@Nullable Object> keys = new ArrayList<>();
  private final List<@Nullable Object> tombstones = new ArrayList<>();
  private KeyRule keyRule = new RecordKey(false, null);
  private boolean changeLog;
  private boolean patches;
  private boolean batched;

  /** Creates one for a table that its topic's records name, or with no name for all the topic. */
  RowSet(String topic, String table) {
    this.topic = topic;
    this.table = table;
    Phrase own = Phrase.ofTable(table.isEmpty() ? topic : table);
    name = own.isEmpty() ? Phrase.of("row") : own;
  }

  public String topic() {
    return topic;
  }

  /** Returns what the rows are, in the words of the table's or the topic's name. */
  public Phrase name() {
    return name;
  }

  public Findings findings() {
    return findings;
  }

  /** Returns {@code when}, {@code row} and {@code delete.when}, where they are needed. */
  public Map<String, String> rules() {
    return Collections.unmodifiableMap(rules);
  }

  public List<Map<?, ?>> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** Returns the key that came with each row, or null where none did. */
  public List<@Nullable Object> keys() {
    return Collections.unmodifiableList(keys);
  }

  /** Returns the keys of the records that have no value. */
  public List<@Nullable Object> tombstones() {
    return Collections.unmodifiableList(tombstones);
  }

  public KeyRule keyRule() {
    return keyRule;
  }

  /** Returns whether the rows are the changes of a database, in which a key comes many times. */
  public boolean isChangeLog() {
    return changeLog;
  }

  /** Returns whether a row may hold only the fields that have changed. */
  public boolean isPatches() {
    return patches;
  }

  /** Returns whether a record is a list of rows. */
  public boolean isBatched() {
    return batched;
  }

  void add(@Nullable Object key, @Nullable Object row) {
    if (row instanceof Map<?, ?> fields) {
      rows.add(fields);
      keys.add(key);
    }
  }

  void addTombstone(@Nullable Object key) {
    tombstones.add(key);
  }

  void rule(String setting, String expression) {
    rules.put(setting, expression);
  }

  void keyBy(KeyRule rule) {
    keyRule = rule;
  }

  void markChangeLog() {
    changeLog = true;
  }

  void markBatched() {
    batched = true;
  }

  void markPatches() {
    patches = true;
  }

  /** Returns its topic, and its table if the topic's records name one. */
  @Override
  public String toString() {
    return table.isEmpty() ? topic : topic + " (" + table + ")";
  }
}
