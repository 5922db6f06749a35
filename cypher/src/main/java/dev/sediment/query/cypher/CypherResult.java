package dev.sediment.query.cypher;

import dev.sediment.query.cypher.internal.run.RunningQuery;
import dev.sediment.query.cypher.model.CypherDuration;
import dev.sediment.query.cypher.model.CypherPath;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Relationship;
import java.lang.ref.Cleaner;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The columns and rows of one query. It is not thread-safe. It releases its memory after the last
 * row, after a failure, or when it is closed. Otherwise the memory remains reserved until the
 * result is garbage-collected, so use try-with-resources.
 *
 * <p>A value is null, a {@link Long}, a {@link Double}, a {@link String}, a {@link Boolean}, a
 * {@link List}, a {@link Map}, an {@link Entity}, a {@link Relationship}, a {@link CypherPath}, a
 * {@link CypherDuration}, a {@link LocalDate}, a {@link LocalTime}, an {@link OffsetTime}, a {@link
 * LocalDateTime} or a {@link ZonedDateTime}.
 */
public final class CypherResult implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Cleaner.Cleanable memory;
  private final @Nullable Duration timeout;
  private final List<String> columns;
  private @Nullable RunningQuery query;
  private long spentNanos;
  private boolean streamed;
  private boolean complete;

  CypherResult(Supplier<RunningQuery> begin, MemoryPool.Share memory, @Nullable Duration timeout) {
    this.memory = CLEANER.register(this, memory::close);
    this.timeout = timeout;
    query = work(begin);
    columns = query.columns();
  }

  /** Returns the names of the columns. */
  public List<String> columns() {
    return columns;
  }

  /**
   * Returns the rows, each with one value for each column. The stream is lazy, and closing it
   * closes this result. Reading it throws {@link CypherException} if the query fails or exceeds a
   * limit, and {@link CancellationException} if the thread is interrupted.
   *
   * @throws IllegalStateException if this method has been called before
   */
  public Stream<List<@Nullable Object>> rows() {
    if (streamed) {
      throw new IllegalStateException("The rows of a result can be read only once");
    }
    streamed = true;
    Spliterator<List<@Nullable Object>> rows =
        new Spliterators.AbstractSpliterator<>(
            Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
          @Override
          public boolean tryAdvance(Consumer<? super List<@Nullable Object>> action) {
            List<@Nullable Object> row = next();
            if (row != null) {
              action.accept(row);
            }
            return row != null;
          }
        };
    return StreamSupport.stream(rows, false).onClose(this::close);
  }

  /**
   * Stops the query and releases its memory. It does not close the snapshot. Closing twice has no
   * effect.
   */
  @Override
  public void close() {
    query = null;
    memory.clean();
  }

  private @Nullable List<@Nullable Object> next() {
    if (complete) {
      return null;
    } else if (query == null) {
      throw new IllegalStateException("The result is closed");
    }
    List<@Nullable Object> row = work(query::next);
    if (row == null) {
      complete = true;
      close();
    }
    return row;
  }

  private <T extends @Nullable Object> T work(Supplier<T> work) {
    boolean failed = true;
    try {
      T result = timeout == null ? work.get() : timed(work, timeout);
      failed = false;
      return result;
    } catch (QueryFailure failure) {
      throw new CypherException(failure);
    } finally {
      if (failed) {
        close();
      }
    }
  }

  private <T extends @Nullable Object> T timed(Supplier<T> work, Duration limit) {
    long start = System.nanoTime();
    Duration left = limit.minusNanos(spentNanos);
    if (left.isNegative()) {
      throw timedOut(limit);
    }
    try (Deadline deadline = Deadline.after(left)) {
      try {
        return work.get();
      } catch (CancellationException stopped) {
        throw deadline.passed() ? timedOut(limit) : stopped;
      }
    } finally {
      spentNanos += System.nanoTime() - start;
    }
  }

  private static QueryFailure timedOut(Duration limit) {
    return new QueryFailure(
        QueryFailure.Fault.TIMED_OUT,
        "The query was stopped at its time limit of " + limit.toMillis() + " ms");
  }
}
