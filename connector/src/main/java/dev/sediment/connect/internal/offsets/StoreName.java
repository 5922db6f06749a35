package dev.sediment.connect.internal.offsets;

import dev.sediment.connect.internal.config.SinkConfig;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Identifies a store in the metadata of the group's committed offsets. A task that moves to another
 * worker leaves its local store behind, and only this name distinguishes that stale store from the
 * one in use.
 */
public final class StoreName {
  private static final String PREFIX = "sediment ";

  /** The group's offsets when a task of this worker last failed to resume from each store. */
  private static final Map<String, Map<TopicPartition, OffsetAndMetadata>> FAILED_AT =
      new ConcurrentHashMap<>();

  private final String name;
  private final Predicate<String> subscription;

  public StoreName(SinkConfig config) {
    URI shared = config.sharedUri();
    name = shared != null ? shared.toString() : hostName() + ":" + config.directory();
    subscription = config.subscription();
  }

  /** Returns whether a task committed this offset, as opposed to Connect's API or Kafka's tools. */
  public static boolean isIn(OffsetAndMetadata committed) {
    return committed.metadata().startsWith(PREFIX);
  }

  OffsetAndMetadata sign(long offset) {
    return new OffsetAndMetadata(offset, PREFIX + name);
  }

  /** A store that cannot resume never gets to sign an offset, yet it is the one in use. */
  public void noteFailure(Map<TopicPartition, OffsetAndMetadata> committed) {
    FAILED_AT.put(name, committed);
  }

  /** Returns the name of another store, if the connector has used that since it used this one. */
  Optional<String> successor(Map<TopicPartition, OffsetAndMetadata> committed) {
    List<String> signers = signers(committed);
    return signers.contains(name) || committed.equals(FAILED_AT.get(name))
        ? Optional.empty()
        : signers.stream().findFirst();
  }

  /** Returns the stores whose tasks committed these offsets. */
  List<String> signers(Map<TopicPartition, OffsetAndMetadata> committed) {
    return committed.entrySet().stream()
        .filter(entry -> subscription.test(entry.getKey().topic()) && isIn(entry.getValue()))
        .map(entry -> entry.getValue().metadata().substring(PREFIX.length()))
        .toList();
  }

  @Override
  public String toString() {
    return name;
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return Objects.requireNonNullElse(System.getenv("HOSTNAME"), "localhost");
    }
  }
}
