package dev.sediment.benchmarks.kafka;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.benchmarks.harness.Samples;
import dev.sediment.benchmarks.workload.Workload;
import dev.sediment.cli.stack.Waiting;
import dev.sediment.schemas.EventJson;
import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Produces further updates at a steady pace, and times how long some take to become visible. */
final class UpdateStream {
  /** Upserts of entities are 30% of the updates, so about one event in a hundred is timed. */
  private static final int TIME_EVERY = 30;

  private static final int READERS = 16;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Workload workload;
  private final Producer<String, byte[]> producer;
  private final String topic;
  private final EntityClient client;
  private int next;

  UpdateStream(
      Workload workload, Producer<String, byte[]> producer, String topic, EntityClient client) {
    this.workload = workload;
    this.producer = producer;
    this.topic = topic;
    this.client = client;
    next = workload.updates().size();
  }

  /**
   * Sends for a while, and returns the events a second that were acknowledged. The pace does not
   * wait for readers, and a read that has to queue counts that time too.
   */
  double send(int perSecond, Duration window, Histogram nanosToVisible) {
    ExecutorService readers = Executors.newFixedThreadPool(READERS);
    List<CompletableFuture<Void>> reads = new ArrayList<>();
    LongAdder acknowledged = new LongAdder();
    try {
      long start = System.nanoTime();
      for (long sent = 0; sent < perSecond * window.toSeconds(); sent++) {
        while (sent > perSecond * Samples.secondsSince(start)) {
          Waiting.pause(Duration.ofMillis(1));
        }
        int number = next++;
        Change change = workload.update(number);
        String key = EventKeys.of(change);
        CompletableFuture<Receipt> receipt = send(key, change, acknowledged);
        if (number % TIME_EVERY == 0 && change instanceof Change.UpsertEntity) {
          reads.add(
              receipt.thenAcceptAsync(
                  got -> nanosToVisible.recordValue(read(key, number, got)), readers));
        }
      }
      producer.flush();
      double rate = acknowledged.sum() / Samples.secondsSince(start);
      reads.forEach(CompletableFuture::join);
      return rate;
    } finally {
      readers.shutdownNow();
    }
  }

  private record Receipt(RecordMetadata record, long nanoTime) {}

  private CompletableFuture<Receipt> send(String key, Change change, LongAdder acknowledged) {
    CompletableFuture<Receipt> receipt = new CompletableFuture<>();
    var unused =
        producer.send(
            new ProducerRecord<>(topic, key, EventJson.toEvent(change)),
            (record, failure) -> {
              if (failure == null) {
                acknowledged.increment();
                receipt.complete(new Receipt(record, System.nanoTime()));
              } else {
                receipt.completeExceptionally(failure);
              }
            });
    return receipt;
  }

  /** Returns the nanoseconds until an answer had this update of the entity, or a later one. */
  private long read(String id, int number, Receipt receipt) {
    RecordMetadata record = receipt.record();
    String entity = client.get(id, "?" + Topic.after(topic, record.partition(), record.offset()));
    long nanos = System.nanoTime() - receipt.nanoTime();
    try {
      if (JSON.readTree(entity).path("properties").path(Workload.REVISION).asInt() <= number) {
        throw new IllegalStateException("Update " + number + " is missing from " + entity);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return nanos;
  }
}
