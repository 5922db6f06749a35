package dev.sediment.storage.model;

/**
 * One ordered log that feeds a store, such as a Kafka partition.
 *
 * @param topic the log's name
 * @param number its number within the topic
 */
public record Partition(String topic, int number) implements Comparable<Partition> {
  /** Checks that the topic has a name and the number is not negative. */
  public Partition {
    topic = Limits.required("topic", topic);
    if (number < 0) {
      throw new IllegalArgumentException("partition " + number + " is negative");
    }
  }

  @Override
  public int compareTo(Partition other) {
    int byTopic = topic.compareTo(other.topic);
    return byTopic != 0 ? byTopic : Integer.compare(number, other.number);
  }

  @Override
  public String toString() {
    return topic + "-" + number;
  }
}
