package dev.sediment.cli.suggest;

import dev.sediment.cli.suggest.rows.Findings;
import dev.sediment.cli.suggest.rows.Spelling;
import dev.sediment.cli.suggest.rows.TopicRows;
import dev.sediment.cli.suggest.sampling.Sample;
import dev.sediment.connect.mapping.watch.Envelope;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.schemas.BadEventException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Topics whose records describe a graph already, so that there are no tables to find. */
final class GraphFormats {
  private final TopicRows topic;
  private final MappingList mappings;
  private final Findings findings = new Findings();

  private GraphFormats(TopicRows topic, MappingList mappings) {
    this.topic = topic;
    this.mappings = mappings;
  }

  /** Adds the mappings that such a topic needs. Returns nothing for any other topic. */
  static Optional<Findings> draft(TopicRows topic, MappingList mappings) {
    GraphFormats formats = new GraphFormats(topic, mappings);
    Envelope envelope = topic.envelope().orElse(null);
    if (envelope == Envelope.CUD) {
      formats.cud();
    } else if (envelope == Envelope.OPENLINEAGE) {
      formats.openLineage();
    } else if (formats.holdsEvents()) {
      formats.findings.chose("The records are Sediment's own events, which need no mapping.");
    } else {
      return Optional.empty();
    }
    return Optional.of(formats.findings);
  }

  /** A table of id, type and name is valid as events too, so more than that must speak for it. */
  private boolean holdsEvents() {
    boolean marked =
        values()
                .anyMatch(
                    value -> value.get("properties") instanceof Map || value.containsKey("op"))
            || values()
                .anyMatch(
                    v ->
                        v.get(v.containsKey("from") ? "from" : "id") instanceof String id
                            && id.contains(":"))
            || (values().anyMatch(value -> value.containsKey("from"))
                && values().anyMatch(value -> !value.containsKey("from")));
    if (!marked || values().noneMatch(value -> value.containsKey("type"))) {
      return false;
    }
    RecordDecoder events = new RecordDecoder(Map.of());
    try {
      topic.samples().forEach(sample -> events.read(sample.record()));
      return true;
    } catch (BadEventException noEvent) {
      return false;
    }
  }

  private void cud() {
    Set<Object> idNames =
        values()
            .flatMap(
                v -> v.get("ids") instanceof Map<?, ?> ids ? ids.keySet().stream() : Stream.empty())
            .collect(Collectors.toCollection(TreeSet::new));
    String id = Spelling.select(String.valueOf(idNames.stream().findFirst().orElse("id")));
    String own = "'ids' in row ? row.ids%1$s : row.properties%1$s".formatted(id);
    String from = "row.from.ids" + id;
    String to = "row.to.ids" + id;
    if (idNames.size() > 1) {
      // Each label has an id property of its own.
      String first = "%1$s.map(name, %1$s[name])[0]";
      String created =
          idNames.stream()
              .map(name -> Spelling.literal(String.valueOf(name)))
              .collect(
                  Collectors.joining(
                      ", ", "row.properties[[", "].filter(n, n in row.properties)[0]]"));
      own = "'ids' in row ? " + first.formatted("row.ids") + " : " + created;
      from = first.formatted("row.from.ids");
      to = first.formatted("row.to.ids");
      findings.doubt(
          "Nodes have the id properties " + idNames + ". Each node's first one is its key.");
    }
    add(
        "node",
        "when=row.type.lowerAscii() == 'node'",
        "key=" + own,
        "delete.when=row.op.lowerAscii() == 'delete'",
        "op=patch",
        "detach=true",
        "type={=row.labels[0]}",
        "id={=row.labels[0]}:{key}",
        "properties=properties.*");
    add(
        "link",
        "when=row.type.lowerAscii() == 'relationship'",
        "key=[row.from.labels[0], %s, row.rel_type, row.to.labels[0], %s]".formatted(from, to),
        "delete.when=row.op.lowerAscii() == 'delete'",
        "op=patch",
        "type={rel_type}",
        "from={=row.from.labels[0]}:{=" + from + "}",
        "to={=row.to.labels[0]}:{=" + to + "}",
        "properties=properties.*");
    findings.chose("The mappings are those of the recipe \"Neo4j CUD\", which needs tasks.max=1.");
  }

  private void openLineage() {
    String job = "job:{job.namespace?}:{job.name?}";
    String dataset = "dataset:{item.namespace}:{item.name}";
    String inputs = "row.?inputs.orValue([])";
    String outputs = "row.?outputs.orValue([])";
    String mode = "mode=append";
    add("job", mode, "type=job", "id=" + job, "name={job.name?}");
    add(
        "dataset",
        mode,
        "each=" + inputs + " + " + outputs,
        "type=dataset",
        "id=" + dataset,
        "name={item.name}");
    add("reads", mode, "each=" + inputs, "type=READS", "from=" + job, "to=" + dataset);
    add("writes", mode, "each=" + outputs, "type=WRITES", "from=" + job, "to=" + dataset);
    findings.chose("The mappings are those of the recipe \"OpenLineage\".");
  }

  private void add(String name, String... settings) {
    Map<String, String> mapping = mappings.add(name, Map.of("topic", topic.topic()));
    for (String setting : List.of(settings)) {
      int equals = setting.indexOf('=');
      mapping.put(setting.substring(0, equals), setting.substring(equals + 1));
    }
  }

  private Stream<Map<?, ?>> values() {
    return topic.samples().stream().filter(sample -> sample.value() != null).map(Sample::fields);
  }
}
