package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.ConnectorSettings;
import dev.sediment.connect.internal.config.QuerySettings;
import dev.sediment.connect.internal.config.SinkConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.connect.errors.ConnectException;

/**
 * The registry of this worker's {@link GraphService}s. Connect gives tasks no way to find each
 * other, so the tasks of one connector share their service through this class. The first task opens
 * it, and the last to stop closes it.
 */
public final class GraphServices {
  private static final List<Entry> ENTRIES = new ArrayList<>();

  private GraphServices() {}

  /** One task's share in a service. */
  public static final class ServiceShare {
    private final Entry entry;

    private ServiceShare(Entry entry) {
      this.entry = entry;
    }

    /** Waits for the service to open. Returns nothing while its shared location is out of reach. */
    public Optional<GraphService> awaitService() {
      return entry.opener.await();
    }

    /** Returns the service if it has opened since, without waiting. */
    public Optional<GraphService> service() {
      return entry.opener.poll();
    }

    public void release() {
      leave().ifPresent(GraphService::close);
    }

    /**
     * Releases the share of a task that has failed. While other tasks are left, the service goes on
     * as before, since Kafka gives them the partitions.
     */
    public void releaseAfterFailure(String cause) {
      leave().ifPresent(service -> service.closeAfterFailure(cause));
    }

    /** Returns the service to the last task that leaves. */
    private Optional<GraphService> leave() {
      synchronized (ENTRIES) {
        if (--entry.shares > 0) {
          return Optional.empty();
        }
        ENTRIES.remove(entry);
      }
      return entry.opener.finish();
    }
  }

  /**
   * Joins the tasks that have the same settings. A task with new settings, or one that follows a
   * failure, gets a service of its own, which waits for the old one to free the folder.
   */
  public static ServiceShare join(SinkConfig config) {
    synchronized (ENTRIES) {
      Entry entry =
          ENTRIES.stream()
              .filter(
                  other ->
                      other.config.settings().equals(config.settings()) && !other.opener.failed())
              .findFirst()
              .orElse(null);
      if (entry == null) {
        ENTRIES.forEach(other -> requireNoClash(config, other.config));
        entry = new Entry(config);
        ENTRIES.add(entry);
      }
      entry.shares++;
      return new ServiceShare(entry);
    }
  }

  private static void requireNoClash(SinkConfig config, SinkConfig other) {
    if (config.name().equals(other.name())) {
      return;
    }
    if (config.directory().equals(other.directory())) {
      throw clash(ConnectorSettings.STORE_DIR, "folder " + config.directory(), other);
    }
    if (config.servesQueries()
        && other.servesQueries()
        && config.queryPort() != 0
        && config.queryPort() == other.queryPort()
        && config.queryHost().equals(other.queryHost())) {
      throw clash(QuerySettings.PORT, "port " + config.queryPort(), other);
    }
  }

  private static ConnectException clash(String setting, String what, SinkConfig other) {
    return new ConnectException(
        "The %s is already in use by connector %s in this worker. Give each connector its own %s."
            .formatted(what, other.name(), setting));
  }

  private static final class Entry {
    final SinkConfig config;
    final ServiceOpener opener;
    int shares;

    Entry(SinkConfig config) {
      this.config = config;
      opener = ServiceOpener.start(config);
    }
  }
}
