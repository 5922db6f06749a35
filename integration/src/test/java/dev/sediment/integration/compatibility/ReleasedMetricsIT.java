package dev.sediment.integration.compatibility;

import dev.sediment.cli.stack.Worker;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.QueryClient;
import dev.sediment.integration.support.SharedBroker;
import dev.sediment.integration.support.WorkerInsides;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The metrics of a connector on a real worker, once it has applied and committed a record. */
class ReleasedMetricsIT {
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

  private final List<String> lines = new ArrayList<>();

  @Test
  void metricsKeepTheirNamesAndLabels() throws Exception {
    String name = SharedBroker.newTopic("metrics", 1);
    SharedBroker.send(name, "a", "{\"type\":\"t\"}");
    QueryClient graph = new QueryClient();
    Worker worker = SharedBroker.worker();
    worker.rest().put(name, SharedBroker.sinkSettings(name, Folders.fresh(name), graph.port()));
    try {
      graph.awaitCaughtUp(name).flush();
      graph.send("GET", "/metrics", null).requireOk().body().lines().forEach(this::describe);
      WorkerInsides.metrics(worker, name).keySet().forEach(metric -> lines.add("jmx " + metric));
    } finally {
      worker.rest().delete(name);
    }
    Released.assertKept("metrics.txt", lines);
  }

  /** Of the labels' values, only the outcomes are names that a dashboard can depend on. */
  private void describe(String prometheus) {
    if (prometheus.startsWith("# TYPE ")) {
      lines.add("prometheus " + prometheus.substring("# TYPE ".length()));
    } else if (!prometheus.startsWith("#")) {
      String sample = "prometheus " + prometheus.split("[{ ]", 2)[0];
      for (Matcher label = LABEL.matcher(prometheus); label.find(); ) {
        lines.add(sample + " label " + label.group(label.group(1).equals("outcome") ? 0 : 1));
      }
    }
  }
}
