package dev.sediment.connect.internal.ingest;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.connect.internal.partition.PartitionCursor;
import dev.sediment.connect.internal.partition.StagedRecord;
import dev.sediment.connect.internal.service.GraphService;
import dev.sediment.connect.mapping.Decoded;
import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.schemas.BadEventException;
import dev.sediment.storage.model.Change;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes records and stages their changes. It handles bad records as Connect's {@code errors.*}
 * settings specify.
 */
final class RecordStager {
  private static final Logger LOG = LoggerFactory.getLogger(RecordStager.class);
  private static final Long NO_TIMESTAMP = Long.MIN_VALUE;

  /** With {@code each}, a delivery of small records can yield more than the heap holds. */
  private static final int FULL_SIZE = 100_000;

  private static final long FULL_BYTES = 32L << 20;

  private final RecordDecoder decoder;
  private final boolean tolerant;
  private final boolean soleWriter;
  private final @Nullable ErrantRecordReporter reporter;
  private final Queue<Future<Void>> deadLetters = new ArrayDeque<>();
  private final RowPartitions rowPartitions;
  private long arrivals;
  private long stagedSize;
  private long stagedBytes;

  RecordStager(SinkConfig config, GraphService service, @Nullable ErrantRecordReporter reporter) {
    decoder = service.decoder();
    rowPartitions = new RowPartitions(service.store());
    tolerant = config.toleratesBadRecords();
    soleWriter = config.taskCount() == 1;
    this.reporter = reporter;
  }

  /**
   * Stages all of a record's changes, or none.
   *
   * @throws ConnectException if the record is bad and that is not tolerated
   */
  void stage(SinkRecord record, PartitionCursor cursor) {
    Decoded decoded;
    try {
      decoded = decoder.read(record);
    } catch (BadEventException e) {
      reject(record, cursor, e);
      return;
    } catch (RuntimeException e) {
      throw new ConnectException("Failed on the record at " + address(record) + ": " + e, e);
    }
    Optional<String> conflict = soleWriter ? Optional.empty() : conflict(decoded);
    if (conflict.isPresent()) {
      reject(record, cursor, new DataException(conflict.get()));
    } else {
      add(record, cursor, decoded, false);
    }
  }

  /** Returns whether so much is staged that it must be written before any more is read. */
  boolean isFull() {
    return stagedSize >= FULL_SIZE || stagedBytes >= FULL_BYTES;
  }

  /** Notes that no cursor has anything staged. */
  void startAfresh() {
    stagedSize = 0;
    stagedBytes = 0;
    rowPartitions.forgetStaged();
  }

  /** Lets go of what it needed for one delivery. */
  void endDelivery() {
    rowPartitions.release();
  }

  /**
   * Waits until the dead-letter topic has every bad record so far, or returns false. A position
   * must not pass a bad record sooner, or a crash would leave it nowhere.
   */
  boolean awaitDeadLetters(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    for (Future<Void> sent; (sent = deadLetters.peek()) != null; deadLetters.remove()) {
      try {
        sent.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        return false;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return false;
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof RecordTooLargeException)) {
          throw new ConnectException("Cannot write to the dead-letter topic: " + e.getCause(), e);
        }
        LOG.error(
            "A bad record is too large for the dead-letter topic, so it is skipped without a copy",
            e.getCause());
      }
    }
    return true;
  }

  private void reject(SinkRecord record, PartitionCursor cursor, Exception cause) {
    String message = "Bad record at " + address(record) + ": " + cause.getMessage();
    if (!tolerant) {
      throw new DataException(
          message
              + ". To skip bad records, set errors.tolerance=all, and"
              + " errors.deadletterqueue.topic.name to keep a copy of them.",
          cause);
    }
    if (reporter == null) {
      LOG.warn("{}", message.replaceAll("\\p{Cntrl}", " "));
    } else {
      deadLetters.add(reporter.report(record, new DataException(message, cause)));
    }
    add(record, cursor, decoder.nothing(record), true);
  }

  private void add(SinkRecord record, PartitionCursor cursor, Decoded decoded, boolean bad) {
    long timestamp = Objects.requireNonNullElse(record.timestamp(), NO_TIMESTAMP);
    cursor.stage(
        record.originalKafkaOffset(), new StagedRecord(decoded, bad, timestamp, arrivals++));
    stagedSize += decoded.size();
    stagedBytes += decoded.bytes();
  }

  /** Returns why one of several tasks cannot apply a record, if it cannot. */
  private Optional<String> conflict(Decoded decoded) {
    if (detaches(decoded.changes())) {
      return Optional.of(
          "\"detach\" depends on the order between partitions, so it needs tasks.max=1;"
              + " delete the entity and its relationships one by one");
    }
    return decoded.rows().isEmpty() ? Optional.empty() : rowPartitions.claim(decoded.rows());
  }

  private static boolean detaches(List<Change> changes) {
    for (int i = 0; i < changes.size(); i++) {
      if (changes.get(i) instanceof Change.DetachEntity) {
        return true;
      }
    }
    return false;
  }

  private static String address(SinkRecord record) {
    return "topic %s, partition %s, offset %s"
        .formatted(
            record.originalTopic(), record.originalKafkaPartition(), record.originalKafkaOffset());
  }
}
