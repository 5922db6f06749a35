package dev.sediment.query.http.internal.reads;

import dev.sediment.query.http.internal.connection.DisconnectWatch;
import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Provides each read with its snapshot, according to {@code snapshot}, {@code after} and {@code
 * wait_ms}. When a client disconnects, its read is stopped, whether it is waiting, queued or
 * running.
 */
public final class Reads {
  private static final long DEFAULT_WAIT_MILLIS = 15_000;
  private static final long MAX_WAIT_MILLIS = 600_000;

  /** One of the methods of {@link Admission}. */
  @FunctionalInterface
  private interface Gate<T> {
    T run(Supplier<T> work);
  }

  private final GraphStore store;
  private final Pins pins;
  private final Retention retention;
  private final Admission admission;
  private final DisconnectWatch disconnects;

  public Reads(
      GraphStore store,
      Pins pins,
      Retention retention,
      Admission admission,
      DisconnectWatch disconnects) {
    this.retention = retention;
    this.store = store;
    this.pins = pins;
    this.admission = admission;
    this.disconnects = disconnects;
  }

  public Reply lookup(ApiCall call, Function<SharedSnapshot, Reply> read) {
    return run(call, admission::lookup, read);
  }

  /** As {@link #lookup}, for a caller that keeps the snapshot. */
  public Reply hold(ApiCall call, Function<SharedSnapshot, Reply> read) {
    return run(call, admission::lookup, mayKeep(read));
  }

  public Reply query(ApiCall call, Function<SharedSnapshot, Reply> read) {
    return whileConnected(call, () -> query(call.parameters(), call.deadline(), read));
  }

  /** Runs a query for a caller that abandons the deadline itself when the client leaves. */
  public <T> T query(QueryString parameters, Deadline deadline, Function<SharedSnapshot, T> read) {
    return waitAndRead(
        parameters, work -> admission.query(deadline, work), mayKeep(mayLast(deadline, read)));
  }

  public Reply count(ApiCall call, Function<SharedSnapshot, Reply> read) {
    return run(call, admission::count, mayLast(call.deadline(), read));
  }

  /** Runs a query on a snapshot that the caller holds. */
  public Reply queryOn(SharedSnapshot held, ApiCall call, Supplier<Reply> read) {
    return whileConnected(
        call,
        () -> {
          requireIn(
              held.snapshot(), awaitRecords(call.parameters()), Problem.Code.SNAPSHOT_TOO_OLD);
          return admission.query(
              call.deadline(), () -> retention.whileReading(held, call.deadline(), read));
        });
  }

  private Reply run(ApiCall call, Gate<Reply> gate, Function<SharedSnapshot, Reply> read) {
    return whileConnected(call, () -> waitAndRead(call.parameters(), gate, read));
  }

  private Reply whileConnected(ApiCall call, Supplier<Reply> work) {
    return disconnects.whileConnected(call.request(), call.deadline(), work);
  }

  /** Takes the snapshot last, so that a request holds none while it waits or queues. */
  private <T> T waitAndRead(
      QueryString parameters, Gate<T> gate, Function<SharedSnapshot, T> read) {
    Optional<String> pin = parameters.optional("snapshot");
    List<After> records = awaitRecords(parameters);
    return gate.run(
        () -> {
          try (SharedSnapshot shared =
              pin.isPresent() ? pins.use(pin.get()) : new SharedSnapshot(store.snapshot())) {
            // A fenced writer drops what it had applied, so even a new snapshot can lack a record.
            requireIn(
                shared.snapshot(),
                records,
                pin.isPresent() ? Problem.Code.SNAPSHOT_TOO_OLD : Problem.Code.NOT_APPLIED);
            return read.apply(shared);
          }
        });
  }

  private <T> Function<SharedSnapshot, T> mayLast(
      Deadline deadline, Function<SharedSnapshot, T> read) {
    return shared -> retention.whileReading(shared, deadline, () -> read.apply(shared));
  }

  private <T> Function<SharedSnapshot, T> mayKeep(Function<SharedSnapshot, T> read) {
    return shared -> {
      try {
        return read.apply(shared);
      } finally {
        retention.noteUseOf(shared.snapshot());
      }
    };
  }

  private List<After> awaitRecords(QueryString parameters) {
    long millis = parameters.number("wait_ms", 0, MAX_WAIT_MILLIS, DEFAULT_WAIT_MILLIS);
    Set<String> texts = parameters.all("after");
    if (texts.isEmpty()) {
      return List.of();
    }
    List<After> records = texts.stream().map(After::parse).toList();
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    for (After record : records) {
      if (!record.isIn(store.positions()) && !admission.waiting(() -> await(record, deadline))) {
        throw new Problem(
            Problem.Code.NOT_APPLIED,
            "After "
                + millis
                + " ms the store has not applied "
                + record.shortfall(store.positions()));
      }
    }
    return records;
  }

  private boolean await(After record, long deadline) {
    Duration left = Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
    return store.awaitApplied(record.partition(), record.offset(), left);
  }

  private static void requireIn(Snapshot graph, List<After> records, Problem.Code otherwise) {
    for (After record : records) {
      if (!record.isIn(graph.positions())) {
        throw new Problem(
            otherwise, "The snapshot was taken before " + record.shortfall(graph.positions()));
      }
    }
  }
}
