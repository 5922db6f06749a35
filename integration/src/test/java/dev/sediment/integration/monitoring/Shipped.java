package dev.sediment.integration.monitoring;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.integration.support.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The alert rules, the dashboard and their page of the manual. */
final class Shipped {
  static final Path SCRAPE_CONFIG = Folders.ROOT.resolve("config/prometheus.yml");
  static final Path RULES = Folders.ROOT.resolve("config/prometheus-alerts.yml");
  static final Path RULE_TESTS = Folders.ROOT.resolve("config/prometheus-alerts.test.yml");
  private static final Path DASHBOARD = Folders.ROOT.resolve("config/grafana-dashboard.json");
  private static final Path MANUAL = Folders.ROOT.resolve("docs/monitoring.md");

  /** An expression in PromQL, with the summary or legend that names labels of its result. */
  record Query(String expression, String caption) {}

  /** One rule, as its lines of YAML. */
  record Alert(String name, String yaml) {
    /** Returns the value of a key, with the more deeply indented lines that follow it. */
    String field(String key) {
      return find("(?m)^( +)" + key + ": (?<it>.*(\\n\\1 .*)*)", yaml).stream()
          .findFirst()
          .orElseThrow(() -> new AssertionError(name + " has no " + key));
    }
  }

  private Shipped() {}

  static List<Alert> alerts() throws IOException {
    return Stream.of(Files.readString(RULES).split("- alert: "))
        .skip(1)
        .map(yaml -> new Alert(yaml.lines().findFirst().orElseThrow(), yaml))
        .toList();
  }

  /** Returns the panels' queries for a job called {@code sediment}, as Grafana would send them. */
  static List<Query> dashboardQueries() throws IOException {
    List<Query> queries = new ArrayList<>();
    for (JsonNode target : new ObjectMapper().readTree(DASHBOARD.toFile()).findParents("expr")) {
      String expression =
          target
              .get("expr")
              .asText()
              .replace("$job", "sediment")
              .replace("$instance", ".*")
              .replace("$__rate_interval", "5m");
      queries.add(new Query(expression, target.path("legendFormat").asText()));
    }
    return queries;
  }

  static String manual() throws IOException {
    return Files.readString(MANUAL);
  }

  /** Returns the text of the manual from a heading of the second level to the next. */
  static String manualSection(String heading) throws IOException {
    return find("(?s)\\n## " + heading + "\\n(?<it>.*?)(\\n## |\\z)", manual()).get(0);
  }

  /** Returns what the group called {@code it} holds in each match. */
  static List<String> find(String regex, String text) {
    List<String> found = new ArrayList<>();
    for (var matcher = Pattern.compile(regex).matcher(text); matcher.find(); ) {
      found.add(matcher.group("it"));
    }
    return found;
  }
}
