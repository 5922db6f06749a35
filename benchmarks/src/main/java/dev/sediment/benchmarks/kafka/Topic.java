package dev.sediment.benchmarks.kafka;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A topic that has been filled.
 *
 * @param name its name
 * @param ends the next offset of each partition
 */
record Topic(String name, List<Long> ends) {
  long records() {
    return ends.stream().mapToLong(Long::longValue).sum();
  }

  /** Returns the query parameters that make a read wait for all of it. */
  Stream<String> after() {
    return IntStream.range(0, ends.size())
        .filter(partition -> ends.get(partition) > 0)
        .mapToObj(partition -> after(name, partition, ends.get(partition) - 1));
  }

  static String after(String topic, int partition, long offset) {
    return "after=" + topic + ":" + partition + ":" + offset;
  }
}
