package dev.sediment.cli.suggest.rows;

import static dev.sediment.cli.suggest.rows.Spelling.isOneOf;
import static dev.sediment.cli.suggest.rows.Spelling.literal;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.sampling.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows in events that have a field for their kind. All events about the same thing form
 * one table.
 */
final class TypedEvents {
  /** The fields and headers in which producers put an event's kind. */
  static final List<String> KIND_FIELDS =
      List.of("event", "event_type", "eventType", "event_name", "eventName", "action", "type");

  private static final Pattern DELETES = Pattern.compile("deleted?|removed?");
  private static final Pattern LIFECYCLE =
      Pattern.compile("(creat|updat|chang|delet|remov)ed?|added|registered|modified");
  private static final int MOST_KINDS = 30;

  private TypedEvents() {}

  /** Unwraps CloudEvents. In binary mode the attributes are headers, and the value is the data. */
  static List<RowSet> cloudEvents(TopicRows topic, boolean binary) {
    Function<Sample, @Nullable Object> type = sample -> attribute(sample, "type", binary);
    Map<String, List<Sample>> families =
        topic.groupBy(sample -> type.apply(sample) instanceof String name ? family(name) : null);
    String attributes = binary ? "headers.ce_" : topic.value() + ".";
    List<RowSet> tables = new ArrayList<>();
    families.forEach(
        (family, samples) -> {
          RowSet table = topic.newTable(family.replaceFirst("\\.$", ""));
          Map<String, List<Sample>> kinds = new TopicRows(topic.topic(), samples).groupBy(type);
          if (!family.isEmpty()) {
            table.rule("when", attributes + "type.startsWith(" + literal(family) + ")");
          } else if (families.size() > 1) {
            table.rule("when", isOneOf(attributes + "type", kinds.keySet()));
          }
          if (binary) {
            table.findings().chose("The records are CloudEvents in binary mode.");
          } else {
            table.rule(
                "row",
                "%1$s.?data.orValue(null) == null ? {} : %1$s.data".formatted(topic.value()));
          }
          deleteOn(attributes + "type", kinds.keySet(), table);
          Function<Sample, Map<?, ?>> data =
              sample ->
                  (binary ? sample.value() : sample.fields().get("data")) instanceof Map<?, ?> row
                      ? row
                      : Map.of();
          if (differInFields(kinds, data)) {
            markPatches(table);
          }
          boolean subjects =
              samples.stream().allMatch(s -> attribute(s, "subject", binary) != null);
          if (subjects) {
            table.keyBy(new RowSet.EnvelopeKey(attributes + "subject", "the event's subject"));
          }
          for (Sample sample : samples) {
            if (!data.apply(sample).isEmpty()) {
              Object key = subjects ? attribute(sample, "subject", binary) : sample.key();
              table.add(key, data.apply(sample));
            }
          }
          tables.add(table);
        });
    return tables;
  }

  /** Sorts out a topic of events whose kinds have different fields, or that come without keys. */
  static Optional<List<RowSet>> byKind(TopicRows topic) {
    List<Sample> events = topic.samples().stream().filter(s -> s.value() != null).toList();
    for (String field : KIND_FIELDS) {
      Map<String, List<Sample>> kinds = topic.groupBy(sample -> sample.fields().get(field));
      if (kinds.size() < 2
          || kinds.size() > MOST_KINDS
          || kinds.values().stream().mapToInt(List::size).sum() < events.size()
          // Most tables have a column "type", so there the values must read like events.
          || (field.equals("type")
              && kinds.keySet().stream().noneMatch(TypedEvents::isLifecycle))) {
        continue;
      }
      String kind = topic.value() + Spelling.select(field);
      boolean differ = differInFields(kinds, Sample::fields);
      boolean undone = kinds.keySet().stream().anyMatch(name -> kinds.containsKey("un" + name));
      long things =
          kinds.keySet().stream()
              .filter(TypedEvents::isLifecycle)
              .map(TypedEvents::thing)
              .distinct()
              .count();
      boolean ofOneThing =
          things <= 1
              && events.stream().allMatch(e -> e.key() != null || e.fields().containsKey("id"));
      if (undone || (differ && !ofOneThing)) {
        return Optional.of(split(topic, kind, kinds));
      } else if (ofOneThing) {
        RowSet table = PlainRows.of(topic);
        deleteOn(kind, kinds.keySet(), table);
        if (differ) {
          markPatches(table);
        }
        return Optional.of(List.of(table));
      }
    }
    return Optional.empty();
  }

  /** Makes a delete of each kind whose name says so, such as OrderDeleted. */
  static void deleteOn(String kind, Collection<String> kinds, RowSet table) {
    deleteIfOneOf(kind, kinds.stream().filter(TypedEvents::isDelete).toList(), table);
  }

  private static void deleteIfOneOf(String kind, List<String> deletes, RowSet table) {
    if (!deletes.isEmpty()) {
      table.rule("delete.when", isOneOf(kind, deletes));
      table.findings().chose("An event of the kind " + String.join(" or ", deletes) + " deletes.");
    }
  }

  /** UserCreated and UserDeleted make one table, and so do follow and unfollow. */
  private static List<RowSet> split(TopicRows topic, String kind, Map<String, List<Sample>> kinds) {
    Map<String, List<String>> things = new LinkedHashMap<>();
    for (String name : kinds.keySet()) {
      String thing = undoes(name, kinds) ? name.substring(2) : thing(name);
      things.computeIfAbsent(thing, unused -> new ArrayList<>()).add(name);
    }
    List<RowSet> tables = new ArrayList<>();
    things.forEach(
        (thing, names) -> {
          RowSet table = topic.newTable(thing);
          Map<String, List<Sample>> own = new LinkedHashMap<>(kinds);
          own.keySet().retainAll(names);
          own.values().forEach(all -> all.forEach(event -> table.add(null, event.value())));
          table.rule("when", isOneOf(kind, names));
          table.rule("row", topic.value());
          table.keyBy(new RowSet.FieldKey());
          table
              .findings()
              .chose("These are the events of the kind " + String.join(" or ", names) + ".");
          deleteIfOneOf(
              kind, names.stream().filter(n -> isDelete(n) || undoes(n, kinds)).toList(), table);
          if (differInFields(own, Sample::fields)) {
            markPatches(table);
          }
          tables.add(table);
        });
    return tables;
  }

  private static void markPatches(RowSet table) {
    table.markPatches();
    table.findings().chose("Each kind of event has other fields, so it patches what is there.");
  }

  private static boolean differInFields(
      Map<String, List<Sample>> kinds, Function<Sample, Map<?, ?>> row) {
    Set<Set<Object>> shapes = new HashSet<>();
    kinds.forEach(
        (kind, events) -> {
          Set<Object> fields = new HashSet<>();
          events.forEach(event -> fields.addAll(row.apply(event).keySet()));
          if (!isDelete(kind)) {
            shapes.add(fields);
          }
        });
    return shapes.size() > 1;
  }

  private static boolean undoes(String kind, Map<String, List<Sample>> kinds) {
    return kind.startsWith("un") && kinds.containsKey(kind.substring(2));
  }

  private static boolean isDelete(String kind) {
    return DELETES.matcher(Phrase.of(kind).lastWord()).matches();
  }

  private static boolean isLifecycle(String kind) {
    return LIFECYCLE.matcher(Phrase.of(kind).lastWord()).matches();
  }

  private static String thing(String kind) {
    return isLifecycle(kind) ? Phrase.of(kind).dropLast(1).toString() : kind;
  }

  /** Returns {@code com.example.device.} for {@code com.example.device.updated}, or nothing. */
  private static String family(String type) {
    String unversioned = type.replaceFirst("\\.v\\d+$", "");
    int start = unversioned.lastIndexOf('.') + 1;
    return unversioned.substring(start).matches("[a-z_]+") ? type.substring(0, start) : "";
  }

  private static @Nullable Object attribute(Sample sample, String name, boolean binary) {
    return binary ? sample.header("ce_" + name) : sample.fields().get(name);
  }
}
