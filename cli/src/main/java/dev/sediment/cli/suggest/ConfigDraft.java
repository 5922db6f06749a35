package dev.sediment.cli.suggest;

import static dev.sediment.cli.terminal.Amounts.count;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.sediment.cli.samples.SampleTopics;
import dev.sediment.cli.stack.Installation;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.cli.suggest.rows.Findings;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.TopicRows;
import dev.sediment.cli.suggest.sampling.Sample;
import dev.sediment.cli.suggest.sampling.SampleSet;
import dev.sediment.cli.suggest.tables.ReferenceFinder;
import dev.sediment.cli.suggest.tables.SampledTable;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.schemas.BadEventException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A connector's configuration that was drafted from samples, and the reasons for it. */
public final class ConfigDraft {
  private final SampleSet samples;
  private final MappingList mappings = new MappingList();
  private final Map<String, String> connector;
  private final Map<String, Findings> findings = new LinkedHashMap<>();

  /**
   * Drafts one. All but its topics and mappings is as in the shipped example.
   *
   * @param connection the settings that say where the topics are, and how they are encoded
   */
  public ConfigDraft(SampleSet samples, Map<String, String> connection) {
    this.samples = samples;
    if (samples.byTopic().isEmpty()) {
      throw new CommandException("there are no samples to draft from");
    }
    connector = SinkSettings.read(Installation.config("graph-sink.json"));
    connector.put("topics", String.join(",", samples.byTopic().keySet()));
    connector.putAll(connection);
    List<RowSet> rows = new ArrayList<>();
    samples.byTopic().forEach((topic, records) -> unwrap(new TopicRows(topic, records), rows));
    List<SampledTable> tables = ReferenceFinder.link(rows);
    IdPrefixes prefixes = new IdPrefixes(tables);
    tables.forEach(table -> new TableDrafter(table, prefixes, mappings).draft());
  }

  /** Returns the body for {@code POST /connectors}, with a blank line before each mapping. */
  public String json() {
    String config =
        sections().stream()
            .map(
                section ->
                    section.entrySet().stream()
                        .map(ConfigDraft::line)
                        .collect(Collectors.joining(",\n")))
            .collect(Collectors.joining(",\n\n"));
    return "{\n  \"name\": \"graph\",\n  \"config\": {\n" + config + "\n  }\n}";
  }

  /** Returns the lines that say what was chosen and why, and how the samples fared with it. */
  public List<String> explanation() {
    List<String> lines = new ArrayList<>();
    findings.forEach(
        (table, found) -> {
          lines.add(table);
          found.lines().forEach(line -> lines.add("  " + line));
        });
    lines.addAll(trial());
    if (connector.values().stream().anyMatch(value -> value.contains("${env:"))) {
      lines.add(
          "Secrets are written as ${env:NAME}. Set those variables for the worker, with config.providers=env.");
    }
    lines.add("Before you register the connector, check store.dir and kafka.bootstrap.servers.");
    return lines;
  }

  private void unwrap(TopicRows rows, List<RowSet> tables) {
    String topic = SampleTopics.requireLegal(rows.topic());
    String size =
        (samples.isPartial(topic) ? ", from the first " : ", from ")
            + count(rows.samples().size(), "record")
            + ":";
    GraphFormats.draft(rows, mappings)
        .ifPresentOrElse(
            found -> findings.put(topic + size, found),
            () -> {
              for (RowSet table : rows.tables()) {
                tables.add(table);
                findings.put(table + size, table.findings());
              }
            });
  }

  /** Runs the samples through the connector's own code. */
  private List<String> trial() {
    Map<String, String> settings = new LinkedHashMap<>();
    sections().forEach(settings::putAll);
    RecordDecoder decoder = new RecordDecoder(settings);
    List<String> lines = new ArrayList<>();
    samples
        .byTopic()
        .forEach(
            (topic, records) -> {
              List<String> faults = new ArrayList<>();
              for (Sample sample : records) {
                try {
                  decoder.read(sample.record());
                } catch (BadEventException e) {
                  faults.add(e.getMessage());
                }
              }
              if (!faults.isEmpty()) {
                lines.add(
                    "Unsure: %s of %s would be bad under this draft. The first: %s"
                        .formatted(count(faults.size(), "record"), topic, faults.get(0)));
              }
            });
    return lines.isEmpty() ? List.of("No sampled record is bad under this draft.") : lines;
  }

  private List<Map<String, String>> sections() {
    List<Map<String, String>> sections = new ArrayList<>(List.of(connector));
    if (!mappings.byName().isEmpty()) {
      sections.add(Map.of("mappings", String.join(",", mappings.byName().keySet())));
    }
    mappings
        .byName()
        .forEach(
            (name, settings) -> {
              Map<String, String> section = new LinkedHashMap<>();
              settings.forEach((key, value) -> section.put("mappings." + name + "." + key, value));
              sections.add(section);
            });
    return sections;
  }

  private static String line(Map.Entry<String, String> setting) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    return "    " + json.textNode(setting.getKey()) + ": " + json.textNode(setting.getValue());
  }
}
