package dev.sediment.integration.monitoring;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Has promtool evaluate the shipped rules on a real scrape that stays the same for an hour. */
final class Replay {
  private static final String TARGET = "job=\"sediment\",instance=\"worker\",";

  private final List<Map<String, String>> series = new ArrayList<>();
  private final List<Map<String, Object>> checks = new ArrayList<>();

  Replay(Scrape scrape) {
    addSeries(new Scrape.Sample("up", "", 1));
    scrape.samples().forEach(this::addSeries);
  }

  /** Expects an expression to give a sample for each of these label sets, and no other. */
  Replay expect(String expression, String... labelSets) {
    List<Map<String, Object>> samples = new ArrayList<>();
    for (String labels : labelSets) {
      samples.add(Map.of("labels", labels, "value", 1));
    }
    checks.add(Map.of("expr", expression, "eval_time", "1h", "exp_samples", samples));
    return this;
  }

  void verify() throws Exception {
    Program.assumeInstalled("promtool");
    var test = Map.of("interval", "1m", "input_series", series, "promql_expr_test", checks);
    var file = Map.of("rule_files", List.of(Shipped.RULES.toString()), "tests", List.of(test));
    Path yaml = Folders.fresh("replay").resolve("test.yml");
    new ObjectMapper().writeValue(yaml.toFile(), file); // JSON is YAML.
    Program.run("promtool", "test", "rules", yaml);
  }

  private void addSeries(Scrape.Sample sample) {
    series.add(
        Map.of(
            "series",
            sample.name() + "{" + TARGET + sample.labels() + "}",
            "values",
            sample.value() + "+0x60"));
  }
}
