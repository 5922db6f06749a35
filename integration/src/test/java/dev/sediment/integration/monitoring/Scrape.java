package dev.sediment.integration.monitoring;

import static dev.sediment.integration.monitoring.Shipped.find;
import static java.util.stream.Collectors.toSet;

import dev.sediment.integration.support.QueryClient;
import java.util.List;
import java.util.Set;

/** One answer of {@code /metrics}. */
record Scrape(String text) {

  /** One line of it. The labels are as they stand between the braces. */
  record Sample(String name, String labels, double value) {
    static Sample parse(String line) {
      return new Sample(
          line.split("[{ ]", 2)[0],
          String.join("", find("\\{(?<it>.*)}", line)),
          Double.parseDouble(line.substring(line.lastIndexOf(' '))));
    }
  }

  static Scrape of(QueryClient server) {
    return new Scrape(server.send("GET", "/metrics", null).requireOk().body());
  }

  List<Sample> samples() {
    return text.lines().filter(line -> !line.startsWith("#")).map(Sample::parse).toList();
  }

  Set<String> names() {
    return samples().stream().map(Sample::name).collect(toSet());
  }

  Set<String> labelNames(String metric) {
    return samples().stream()
        .filter(sample -> sample.name().equals(metric))
        .flatMap(sample -> find("(?<it>\\w+)=\"", sample.labels()).stream())
        .collect(toSet());
  }

  double value(String metric) {
    return samples().stream()
        .filter(sample -> sample.name().equals(metric))
        .findFirst()
        .orElseThrow(() -> new AssertionError(metric + " is not in:\n" + text))
        .value();
  }
}
