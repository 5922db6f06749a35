package dev.sediment.cli.suggest.sampling;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The first records of each topic, as many as a limit and the heap allow. */
public final class SampleSet {
  private static final long TOPIC_BYTES = 32L << 20;
  private static final long TOTAL_BYTES = 128L << 20;

  /** A topic that comes after the memory is used up still gets this much. */
  private static final long LEAST_TOPIC_BYTES = 256L << 10;

  private final int limit;
  private final Map<String, List<Sample>> byTopic = new LinkedHashMap<>();
  private final Map<String, Long> bytes = new HashMap<>();
  private final Set<String> partial = new HashSet<>();
  private long totalBytes;

  /** Creates one that keeps up to this many records of each topic. */
  public SampleSet(int limit) {
    this.limit = limit;
  }

  /** Returns the samples, with the topics in the order in which they first came. */
  public Map<String, List<Sample>> byTopic() {
    return Collections.unmodifiableMap(byTopic);
  }

  /** Returns whether the topic has more records than were kept. */
  public boolean isPartial(String topic) {
    return partial.contains(topic);
  }

  int limit() {
    return limit;
  }

  boolean isFull(String topic) {
    long used = bytes.getOrDefault(topic, 0L);
    return byTopic.getOrDefault(topic, List.of()).size() >= limit
        || used >= (totalBytes < TOTAL_BYTES ? TOPIC_BYTES : LEAST_TOPIC_BYTES);
  }

  void markPartial(String topic) {
    partial.add(topic);
  }

  void add(Sample sample) {
    String topic = sample.record().topic();
    if (isFull(topic)) {
      markPartial(topic);
      return;
    }
    long size = sample.bytes();
    byTopic.computeIfAbsent(topic, unused -> new ArrayList<>()).add(sample);
    bytes.merge(topic, size, Long::sum);
    totalBytes += size;
  }
}
