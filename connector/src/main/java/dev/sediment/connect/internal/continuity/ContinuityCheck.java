package dev.sediment.connect.internal.continuity;

import dev.sediment.connect.internal.broker.LogStarts;
import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.connect.internal.worker.WorkerInternals;

/**
 * Checks that the records which a task reads directly follow the store's offsets, in the same topic
 * and with no gap. If they do not, each method throws a {@code ConnectException} that says what to
 * do.
 */
public interface ContinuityCheck extends AutoCloseable {

  /** Returns the best check that the connector's settings allow. */
  static ContinuityCheck of(
      SinkConfig config, WorkerInternals worker, GraphService service, Assignment assignment) {
    return service
        .logs()
        .<ContinuityCheck>map(logs -> new BrokerContinuityCheck(config, logs, service, assignment))
        .orElseGet(
            () ->
                new BlindContinuityCheck(
                    service, assignment, LogStarts.ifNeeded(config, worker).orElse(null)));
  }

  /** Places the cursors that are not placed, and seeks to them. It may leave some for later. */
  void place();

  /** Returns whether the staged changes may be written. False means "ask again later". */
  boolean verify();

  /** Looks for what no record would show. Called after every poll, with its number of records. */
  void watch(int delivered);

  @Override
  void close();
}
