package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.broker.KafkaLogs;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.metrics.CatchUp;
import dev.sediment.connect.internal.metrics.ServiceMetrics;
import dev.sediment.connect.internal.partition.IngestCounts;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.query.http.QueryServer;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.model.Warning;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one connector's tasks share in a worker: the store, its query server, the admin client. */
public final class GraphService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GraphService.class);
  private static final int BROKER_ATTEMPTS = 3;

  private final SinkConfig config;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Lock writing = new ReentrantLock();
  private final IngestCounts counts;
  private final @Nullable KafkaLogs logs;
  private final List<String> topicsAtStart;
  private final RecordDecoder decoder;
  private final OpenStore open;
  private final GraphStore store;
  private final ServedStore served;
  private final MappingsRecord mappings;
  private final List<String> mappingOrder;
  private final CatchUp catchUp;
  private final ServiceMetrics metrics;
  private @Nullable QueryServer server;
  private @Nullable CompletableFuture<Void> goalSurvey;

  GraphService(SinkConfig config, Supplier<OpenStore> opener) {
    this.config = config;
    decoder = new RecordDecoder(config.settings());
    counts = new IngestCounts(decoder.mappedTopics().mappingNames());
    mappingOrder = decoder.mappedTopics().mappingOrder();
    StartWarnings.aboutSettings(config);
    try {
      logs = config.hasKafkaClient() ? new KafkaLogs(config) : null;
      if (logs != null) {
        closers.push(logs::close);
      }
      topicsAtStart = logs == null ? List.of() : topics(logs, config);
      open = opener.get();
      closers.push(open::close);
      store = open.store();
      served = new ServedStore(store);
      mappings = new MappingsRecord(config, served);
      if (mappings.isMissing() || mappings.isMoot()) {
        store.write(mappings.adoption());
      }
      mappings.logWarning();
      reordering().ifPresent(store::write);
      catchUp = new CatchUp(served);
      metrics = new ServiceMetrics(served, counts, catchUp, logs != null, this::warnings);
      if (logs != null) {
        StartWarnings.aboutRetention(config, logs, topicsAtStart, store);
      }
      surveyGoal();
      if (config.servesQueries()) {
        server = QueryPorts.serve(config, served, metrics);
        LOG.info("Connector {} answers queries at {}", config.name(), server.uri());
      } else {
        LingeringServer.endFor(config.name());
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** Returns the one decoder of all tasks, so that a field counts as seen if any task saw it. */
  public RecordDecoder decoder() {
    return decoder;
  }

  public GraphStore store() {
    return store;
  }

  public Optional<KafkaLogs> logs() {
    return Optional.ofNullable(logs);
  }

  public IngestCounts counts() {
    return counts;
  }

  public CatchUp catchUp() {
    return catchUp;
  }

  public ServiceMetrics metrics() {
    return metrics;
  }

  /** Writes the batch, or returns false if flushes stay behind for this long. */
  public boolean tryWrite(WriteBatch batch, Duration timeout) {
    // Without the lock another task could use up the room, and leave this one blocked in write().
    try {
      if (!writing.tryLock(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        return false;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    try {
      if (!store.awaitCapacity(timeout)) {
        return false;
      }
      store.write(batch);
      return true;
    } finally {
      writing.unlock();
    }
  }

  /** Records the mappings and their order again if another writer's commit undid that. */
  public void checkMappings() {
    if (mappings.isMissing()) {
      tryWrite(mappings.adoption(), Duration.ZERO);
    }
    reordering().ifPresent(batch -> tryWrite(batch, Duration.ZERO));
    mappings.logWarning();
  }

  /** Takes in other workers' commits. Returns false while the shared location is out of reach. */
  public boolean tryRefresh() {
    if (store.stats().sharedLocationError() != null) {
      return false; // The store keeps trying by itself, and the task must keep polling.
    }
    try {
      store.refresh();
      return true;
    } catch (StoreException e) {
      if (store.failure().isPresent()) {
        throw e;
      }
      LOG.warn("Waiting for the shared location: {}", e.getMessage());
      return false;
    }
  }

  /** Returns whether what looks like a gap may be records that another worker has applied. */
  public boolean isBehindStore(PartitionCursor cursor) {
    return !tryRefresh()
        || !Objects.equals(store.positions().get(cursor.partition()), cursor.written());
  }

  /** Asks where the topics end, unless that is known or being asked. */
  public synchronized void surveyGoal() {
    if (logs != null && (goalSurvey == null || goalSurvey.isCompletedExceptionally())) {
      goalSurvey = logs.survey(topicsAtStart, partition -> true).thenAccept(catchUp::aimAt);
    }
  }

  /** Closes the store and frees its lock, but lets the server answer from the graph as it is. */
  void closeAfterFailure(String cause) {
    QueryServer lingering = server;
    try {
      if (lingering != null && !config.queryAfterFailure().isZero()) {
        metrics.reportFailure(cause);
        open.close(
            () -> {
              served.freeze();
              LingeringServer.keep(config, lingering, served);
              server = null;
            });
      }
    } finally {
      close();
    }
  }

  /** Closes in reverse, so that whoever gets the store's lock next finds the port free. */
  @Override
  public void close() {
    if (server != null) {
      closers.push(server::close);
      server = null;
    }
    while (!closers.isEmpty()) {
      try {
        closers.pop().run();
      } catch (RuntimeException e) {
        LOG.warn("Could not close the store, the query server or the Kafka client cleanly", e);
      }
    }
  }

  /** Returns a batch that gives the store the connector's order, unless it has that already. */
  private Optional<WriteBatch> reordering() {
    return store.mappingOrder().equals(mappingOrder)
        ? Optional.empty()
        : Optional.of(WriteBatch.builder().mappingOrder(mappingOrder).build());
  }

  private List<Warning> warnings() {
    return Stream.concat(mappings.warning().stream(), decoder.warnings().stream()).toList();
  }

  private static List<String> topics(KafkaLogs logs, SinkConfig config) {
    for (int attempt = 1; ; attempt++) {
      try {
        return KafkaLogs.await(logs.topics(config.subscription()));
      } catch (KafkaLogs.UnavailableException e) {
        if (attempt == BROKER_ATTEMPTS) {
          throw e;
        }
      }
    }
  }
}
