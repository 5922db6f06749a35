package dev.sediment.connect.internal.ingest;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.continuity.ContinuityCheck;
import dev.sediment.connect.internal.offsets.GroupOffsets;
import dev.sediment.connect.internal.partition.Assignment;
import dev.sediment.connect.internal.partition.Outcome;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.internal.partition.StagedBatch;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.connect.internal.worker.WorkerInternals;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.error.FencedException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes one task's records to the store, each exactly once.
 *
 * <p>The records of one poll, called a delivery, are first decoded and staged in each partition's
 * {@link PartitionCursor}. They are then written in one batch with their offsets, as soon as three
 * conditions hold: the {@link ContinuityCheck} has found no gap before them, the dead-letter topic
 * has acknowledged the bad ones, and the store has room. Until then the consumer is paused.
 */
final class Ingest {
  private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);
  private static final Duration WRITE_WAIT = Duration.ofMillis(500);
  private static final Duration HANDOVER_WAIT = Duration.ofSeconds(20);

  private final GraphService service;
  private final GraphStore store;
  private final Assignment assignment;
  private final RecordStager stager;
  private final ContinuityCheck continuity;
  private final GroupOffsets groupOffsets;
  private @Nullable Throwable failure;

  Ingest(
      SinkConfig config,
      SinkTaskContext context,
      WorkerInternals worker,
      GraphService service,
      Assignment assignment) {
    this.service = service;
    store = service.store();
    this.assignment = assignment;
    stager = new RecordStager(config, service, context.errantRecordReporter());
    groupOffsets = new GroupOffsets(config, store);
    continuity = ContinuityCheck.of(config, worker, service, assignment);
  }

  /** Starts on the partitions that were just added to the assignment. */
  void open() {
    stopOnFailure(
        () -> {
          continuity.place();
          write();
          assignment.steer();
        });
  }

  void put(Collection<SinkRecord> records) {
    stopOnFailure(
        () -> {
          followStore();
          service.checkMappings();
          continuity.place();
          try {
            stage(records);
          } finally {
            stager.endDelivery();
          }
          continuity.watch(records.size());
          write();
          assignment.steer();
          assignment.requestCommitIfDue();
        });
  }

  /** Never throws: Connect would answer by moving the consumer, behind the cursors' backs. */
  Map<TopicPartition, OffsetAndMetadata> preCommit(
      Map<TopicPartition, OffsetAndMetadata> consumed) {
    consumed.forEach(
        (partition, offset) -> {
          PartitionCursor cursor = assignment.cursor(partition);
          if (cursor != null && assignment.inStep(cursor) && offset.offset() > cursor.next()) {
            cursor.arriveAt(offset.offset());
            cursor.advanceTo(offset.offset());
          }
        });
    return groupOffsets.report(consumed, assignment);
  }

  void close(Collection<TopicPartition> partitions) {
    try {
      if (failure == null) {
        stopOnFailure(this::write);
      }
      if (store.failure().isEmpty()) {
        stopOnFailure(() -> handOver(partitions));
      }
      groupOffsets.reviseLastReport(assignment);
    } finally {
      service.catchUp().forget(partitions);
    }
  }

  void stop() {
    continuity.close();
  }

  /** Returns the first exception that Connect got from here. */
  Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }

  private void handOver(Collection<TopicPartition> partitions) {
    try {
      if (!store.flush(HANDOVER_WAIT)) {
        LOG.warn(
            "The flush timed out during a rebalance, so the next owner of {} may read"
                + " some records again. None is lost.",
            partitions);
      }
    } catch (FencedException e) {
      LOG.info("Another worker has already taken over: {}", e.getMessage());
    }
  }

  /** Starts over in each partition that another writer has moved, or whose changes were dropped. */
  private void followStore() {
    Optional<StoreException> stopped = store.failure();
    if (stopped.isPresent()) {
      throw stopped.get();
    }
    Map<Partition, Position> positions = store.positions();
    for (PartitionCursor cursor : assignment.cursors()) {
      Position stored = positions.get(cursor.partition());
      if (cursor.placed() && !Objects.equals(stored, cursor.written())) {
        LOG.info(
            "Another writer changed the store's offset of {}; seeking to {}",
            cursor.partition(),
            stored);
        cursor.unplace();
      }
    }
  }

  private void stage(Collection<SinkRecord> records) {
    if (nothingStaged()) {
      stager.startAfresh();
    }
    PartitionCursor cursor = null;
    boolean inStep = false;
    for (SinkRecord record : records) {
      if (stager.isFull()) {
        if (!writeEarly()) {
          return;
        }
        inStep = cursor != null && assignment.inStep(cursor);
      }
      long offset = record.originalKafkaOffset();
      if (cursor == null || !isFrom(record, cursor.topicPartition())) {
        cursor = cursorOf(record);
        inStep = assignment.inStep(cursor);
        if (inStep) {
          cursor.arriveAt(offset);
        }
      }
      if (!inStep) {
        continue;
      }
      if (offset < cursor.next()) {
        service.counts().add(Outcome.DUPLICATE, 1);
        continue;
      }
      try {
        stager.stage(record, cursor);
      } catch (ConnectException badRecord) {
        failAfterWriting(badRecord, cursor);
        return;
      }
    }
  }

  /** Writes in the middle of a delivery. If that has to wait, the rest is read again later. */
  private boolean writeEarly() {
    write();
    if (nothingStaged()) {
      stager.startAfresh();
      return true;
    }
    assignment.seekAll();
    return false;
  }

  private boolean nothingStaged() {
    return assignment.cursors().stream().noneMatch(PartitionCursor::hasStaged);
  }

  /**
   * Fails only once all records before the bad one are in the store, so that setting the offset
   * past it skips nothing else. If they have to wait, the bad record is read again after them.
   */
  private void failAfterWriting(ConnectException badRecord, PartitionCursor cursor) {
    write();
    if (assignment.inStep(cursor) && nothingStaged()) {
      throw badRecord;
    }
    assignment.seekAll();
  }

  private static boolean isFrom(SinkRecord record, TopicPartition partition) {
    return record.originalKafkaPartition() == partition.partition()
        && record.originalTopic().equals(partition.topic());
  }

  private PartitionCursor cursorOf(SinkRecord record) {
    return Objects.requireNonNull(
        assignment.cursor(
            new TopicPartition(record.originalTopic(), record.originalKafkaPartition())));
  }

  /** Writes all that is staged, or leaves it staged if it has to wait. */
  private void write() {
    if (!continuity.verify()) {
      return;
    }
    List<PartitionCursor> staged =
        assignment.cursors().stream().filter(PartitionCursor::hasStaged).toList();
    if (staged.isEmpty() || !stager.awaitDeadLetters(WRITE_WAIT)) {
      return;
    }
    StagedBatch batch = new StagedBatch(staged);
    try {
      if (service.tryWrite(batch.build(), WRITE_WAIT)) {
        batch.markWritten(service.counts());
      }
    } catch (FencedException e) {
      LOG.info(
          "Another writer got ahead, so the task seeks to the store's offsets: {}", e.getMessage());
      staged.forEach(PartitionCursor::unplace);
    }
  }

  /** After a failure nothing more is written, though Connect still calls {@link #close}. */
  private void stopOnFailure(Runnable step) {
    try {
      step.run();
    } catch (StoreException e) {
      String remedy = ". No record is lost: remove the cause and restart the task.";
      throw noted(new ConnectException(e.getMessage() + remedy, e));
    } catch (RuntimeException e) {
      throw noted(e);
    } catch (Error e) {
      throw noted(e);
    }
  }

  private <T extends Throwable> T noted(T cause) {
    if (failure == null) {
      failure = cause;
    }
    return cause;
  }
}
