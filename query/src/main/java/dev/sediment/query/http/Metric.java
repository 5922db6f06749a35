package dev.sediment.query.http;

import java.util.HashMap;
import java.util.Map;

/**
 * One sample for {@code /metrics}. Samples of one name must have the same kind and label names.
 *
 * @param kind whether it only grows
 * @param name the Prometheus name, such as {@code sediment_records}; a counter gets {@code _total}
 * @param help one sentence on what it measures
 * @param labels what tells it from other samples of this name
 * @param value its value now
 */
public record Metric(
    Kind kind, String name, String help, Map<String, String> labels, double value) {

  /** The Prometheus type. */
  public enum Kind {
    COUNTER,
    GAUGE
  }

  /** Copies the labels. */
  public Metric {
    labels = Map.copyOf(labels);
  }

  /** Returns a sample of something that only grows. */
  public static Metric counter(String name, String help, double value) {
    return new Metric(Kind.COUNTER, name, help, Map.of(), value);
  }

  /** Returns a sample of something that goes up and down. */
  public static Metric gauge(String name, String help, double value) {
    return new Metric(Kind.GAUGE, name, help, Map.of(), value);
  }

  /** Returns a copy with one more label. */
  public Metric withLabel(String label, String text) {
    Map<String, String> more = new HashMap<>(labels);
    more.put(label, text);
    return new Metric(kind, name, help, more, value);
  }
}
