package dev.sediment.cli.suggest.rows;

import dev.sediment.cli.suggest.sampling.Sample;
import dev.sediment.connect.mapping.row.Debezium;
import dev.sediment.connect.mapping.watch.Envelope;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The samples of one topic: their format, and the tables whose rows they hold. */
public record TopicRows(String topic, List<Sample> samples) {
  /** Returns the format with a recipe that most of the records have, if a fair share has one. */
  public Optional<Envelope> envelope() {
    Map<Envelope, Integer> votes = new EnumMap<>(Envelope.class);
    for (Sample sample : samples) {
      Envelope envelope = Envelope.of(sample.value());
      if (envelope != null) {
        votes.merge(envelope, 1, Integer::sum);
      }
    }
    long values = samples.stream().filter(sample -> sample.value() != null).count();
    return votes.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .filter(most -> most.getValue() * 10L >= values)
        .map(Map.Entry::getKey);
  }

  /** Unwraps the rows. */
  public List<RowSet> tables() {
    Envelope envelope = envelope().orElse(null);
    if (envelope == null) {
      return withoutRecipe();
    }
    List<RowSet> tables =
        switch (envelope) {
          case MAXWELL -> TableChanges.maxwell(this);
          case CANAL -> TableChanges.canal(this);
          case GOLDENGATE -> TableChanges.goldenGate(this);
          case COCKROACHDB -> TableChanges.cockroach(this);
          case DEBEZIUM_MONGODB -> MongoChanges.debezium(this);
          case CHANGE_STREAM -> MongoChanges.changeStream(this);
          case CLOUDEVENTS -> TypedEvents.cloudEvents(this, false);
          case OUTBOX, CUD, OPENLINEAGE -> withoutRecipe();
        };
    for (RowSet table : tables) {
      if (envelope == Envelope.OUTBOX) {
        table
            .findings()
            .doubt(
                "This looks like an outbox table. Route it with Debezium's outbox router, and"
                    + " sample the routed topics to map the payloads.");
      } else {
        table.findings().chose("The envelope is that of the recipe \"" + envelope.recipe() + "\".");
      }
    }
    return tables;
  }

  private List<RowSet> withoutRecipe() {
    if (samples.stream().anyMatch(sample -> Debezium.isEnvelope(sample.fields()))) {
      return List.of(TableChanges.debezium(this));
    } else if (samples.stream().anyMatch(sample -> sample.header("ce_type") != null)) {
      return TypedEvents.cloudEvents(this, true);
    }
    return TypedEvents.byKind(this).orElseGet(() -> List.of(PlainRows.of(this)));
  }

  /** Returns the CEL for a record's value, which some producers send as JSON inside text. */
  String value() {
    return samples.stream().anyMatch(Sample::inText) ? "json(value)" : "value";
  }

  /** Returns whether a top-level field of some value holds this text. */
  boolean has(String field, String text) {
    return samples.stream().anyMatch(sample -> text.equals(sample.fields().get(field)));
  }

  /** Sorts the samples by a text of theirs. Those without one are left out. */
  Map<String, List<Sample>> groupBy(Function<Sample, @Nullable Object> text) {
    Map<String, List<Sample>> groups = new LinkedHashMap<>();
    for (Sample sample : samples) {
      if (text.apply(sample) instanceof String name) {
        groups.computeIfAbsent(name, unused -> new ArrayList<>()).add(sample);
      }
    }
    return groups;
  }

  /** Starts a table of this topic, with the tombstones that every mapping of it will see. */
  RowSet newTable(String table) {
    RowSet rows = new RowSet(topic, table);
    samples.stream()
        .filter(sample -> sample.value() == null)
        .forEach(sample -> rows.addTombstone(sample.key()));
    return rows;
  }
}
