package dev.sediment.integration.monitoring;

import static dev.sediment.integration.monitoring.Shipped.find;
import static dev.sediment.integration.support.QueryClient.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.monitoring.Shipped.Query;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.WorkerInsides;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the alert rules, the dashboard and the manual against what a real worker exposes. */
class MetricsIT {
  /** Leaves out the alert that depends on how full this machine's disk is. */
  private static final String FIRING =
      "count by (alertname) (ALERTS{alertstate='firing', alertname!='SedimentDiskAlmostFull'})";

  private static final String METRIC = "\\b(?<it>sediment_\\w+)";

  private static Scrape running;
  private static Scrape paused;
  private static Scrape failed;
  private static List<String> jmx;

  /** Some metrics appear only with a mapping, after a commit or after a query. */
  @BeforeAll
  static void scrapeAConnectorAsItRunsPausesAndFails() throws Exception {
    String name = SharedBroker.newTopic("monitored", 1);
    QueryClient graph = new QueryClient();
    Worker worker = SharedBroker.worker();
    Map<String, String> settings =
        SharedBroker.sinkSettings(name, Folders.fresh(name), graph.port());
    settings.put("mappings", "host");
    settings.put("mappings.host.topic", name);
    settings.put("mappings.host.type", "host");
    settings.put("mappings.host.id", "host:{id}");
    settings.put("consumer.override.fetch.max.wait.ms", "50");
    SharedBroker.send(name, "1", "{\"id\":1}");
    worker.rest().put(name, settings);
    try {
      graph.awaitCaughtUp(name).awaitReady().flush();
      running = Scrape.of(graph);
      jmx = List.copyOf(WorkerInsides.metrics(worker, name).keySet());

      worker.rest().request(name, "pause");
      await()
          .until(() -> worker.rest().status(name).at("/tasks/0/state").asText().equals("PAUSED"));
      SharedBroker.send(name, "2", "not JSON");
      paused = await().until(() -> Scrape.of(graph), scrape -> scrape.value("sediment_lag") == 1);

      worker.rest().request(name, "resume");
      worker.rest().awaitFailure(name);
      failed = Scrape.of(graph);
    } finally {
      worker.rest().delete(name);
    }
  }

  @Test
  void theManualHasEveryMetricWithItsLabelsAndNoOther() throws IOException {
    List<String> listed =
        find("(?m)^\\| `(?<it>sediment_[^`]+)`", Shipped.manualSection("Metrics"));
    assertThat(listed)
        .map(entry -> entry.split("\\{", 2)[0])
        .containsExactlyInAnyOrderElementsOf(running.names());
    for (String entry : listed) {
      assertThat(find("[{,](?<it>\\w+)", entry))
          .as("the labels of %s", entry)
          .containsExactlyInAnyOrderElementsOf(running.labelNames(entry.split("\\{", 2)[0]));
    }
    assertThat(find(METRIC, Shipped.manual())).isSubsetOf(running.names());
    assertThat(failed.names()).isSubsetOf(running.names());
  }

  @Test
  void theManualHasEveryJmxAttributeAndNoOther() throws IOException {
    String tables =
        String.join("\n", find("(?m)^\\|(?<it> `.*?)\\|", Shipped.manualSection("JMX")));
    assertThat(find("`(?<it>[^`]+)`", tables)).containsExactlyInAnyOrderElementsOf(jmx);
  }

  @Test
  void theRulesAndTheDashboardNameOnlyMetricsAndLabelsThatExist() throws IOException {
    List<Query> queries = new ArrayList<>(Shipped.dashboardQueries());
    Shipped.alerts().forEach(it -> queries.add(new Query(it.field("expr"), it.field("summary"))));
    for (Query query : queries) {
      String expression = query.expression();
      Set<String> labels = new HashSet<>(Set.of("job", "instance"));
      for (String metric : find(METRIC, expression)) {
        assertThat(running.names()).as(expression).contains(metric);
        labels.addAll(running.labelNames(metric));
        for (String matchers : find(metric + "\\{(?<it>[^}]*)}", expression)) {
          assertThat(find("\\b(?!job|instance)(?<it>\\w+)[=!]~?=?\"", matchers))
              .as(expression)
              .isSubsetOf(running.labelNames(metric));
        }
      }
      String groupings = String.join(",", find("\\b(by|on) \\((?<it>[^)]*)", expression));
      assertThat(find("(?<it>\\w+)", groupings)).as(expression).isSubsetOf(labels);
      assertThat(find("\\{\\{ ?(\\$labels\\.)?(?<it>\\w+)", query.caption()))
          .as(query.caption())
          .isSubsetOf(labels);
    }
  }

  @Test
  void promtoolFindsNoFaultInAScrape() throws Exception {
    Program.assumeInstalled("promtool");
    try (Program promtool = Program.start("promtool", "check", "metrics")) {
      try (OutputStream input = promtool.process().getOutputStream()) {
        input.write(running.text().getBytes(StandardCharsets.UTF_8));
      }
      promtool.succeeds();
    }
  }

  @Test
  void aRunningConnectorRaisesNoAlertAndFillsEveryPanel() throws Exception {
    Replay replay = new Replay(running).expect(FIRING);
    List<Query> queries = Shipped.dashboardQueries();
    assertThat(queries).isNotEmpty();
    queries.forEach(query -> replay.expect("group(" + query.expression() + ")", "{}"));
    replay.verify();
  }

  @Test
  void aPausedConnectorWithWaitingRecordsRaisesTheAlertsForLag() throws Exception {
    assertThat(paused.value("sediment_lag_age_seconds"))
        .as("a paused task has read the end of its log since the start")
        .isLessThan(paused.value("sediment_uptime_seconds"));
    new Replay(paused)
        .expect(FIRING, "{alertname='SedimentIngestStalled'}", "{alertname='SedimentLagHigh'}")
        .verify();
  }

  @Test
  void aFailedTaskRaisesItsOwnAlertAndNoOther() throws Exception {
    assertThat(running.value("sediment_task_failures_total")).isZero();
    assertThat(failed.value("sediment_task_failures_total")).isEqualTo(1);
    assertThat(failed.value("sediment_disk_free_bytes")).isPositive();
    new Replay(failed).expect(FIRING, "{alertname='SedimentTaskFailed'}").verify();
  }
}
