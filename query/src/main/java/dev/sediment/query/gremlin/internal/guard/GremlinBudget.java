package dev.sediment.query.gremlin.internal.guard;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.OVER_MEMORY;

import com.sun.management.ThreadMXBean;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/**
 * Enforces one query's time limit and its share of the heap. It is used by one thread.
 *
 * <p>What a query allocates says little: a scan turns gigabytes into garbage and holds nothing. But
 * a query cannot hold more than it held when last measured plus what its thread has allocated
 * since, and the JVM counts that cheaply. So the query claims some headroom from the pool, and when
 * it has allocated that much, {@link HeapSize} measures it again. The headroom is at least half of
 * what it holds, which keeps the measuring in proportion to the work.
 */
public final class GremlinBudget implements AutoCloseable {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final MemoryPool pool;
  private final MemoryPool.Share claim;
  private final Deadline deadline;
  private final List<Object> roots = new ArrayList<>();

  /** This much needs no claim, so that small queries run while a large one has the pool. */
  private final long allowance;

  private long fixed;

  private long headroom;
  private long allocatedAtMeasure;
  private long announced;

  /** Takes a {@link MemoryPool#part}, which all Gremlin queries share. */
  public GremlinBudget(MemoryPool pool, Deadline deadline) {
    this.pool = pool;
    claim = pool.newExactShare();
    this.deadline = deadline;
    allowance = pool.capacity() / 128;
    headroom = allowance;
    allocatedAtMeasure = allocated();
  }

  /** Counts everything that this object reaches, from now on. */
  public void watch(Object root) {
    roots.add(root);
  }

  /** Reserves bytes that stay in use to the end, where no root reaches them. */
  public void hold(long bytes) {
    reserve(bytes);
    fixed += bytes;
  }

  /** Returns the largest {@link Weight} that one value may have. */
  long largestValue() {
    return pool.capacity() / 2;
  }

  public void checkTime() {
    deadline.check();
  }

  /** Throws unless there is time left, and room to allocate about this much. */
  public void reserve(long bytes) {
    deadline.check();
    if (bytes > pool.capacity()) {
      throw overMemory();
    }
    announced += bytes;
    if (allocated() - allocatedAtMeasure + bytes > headroom) {
      measure(bytes);
    }
  }

  /** As {@link #reserve(long)}, for a product that might overflow. */
  public void reserve(long count, long bytesEach) {
    reserve((long) ((double) count * (double) bytesEach));
  }

  public QueryFailure overMemory() {
    return new QueryFailure(
        OVER_MEMORY,
        "the query needs more memory than is available out of the "
            + pool.capacity()
            + " bytes that running queries share; filter earlier, add limit(), or keep less in"
            + " path(), fold(), group(), order() and aggregate()");
  }

  @Override
  public void close() {
    claim.close();
  }

  private void measure(long extra) {
    long held = fixed + HeapSize.of(roots, pool.capacity());
    long needed = held + extra + Math.max(held / 2, allowance);
    try {
      claim.resize(needed);
      claim.addIfFree(Math.max(4 * held, pool.capacity() / 16));
    } catch (QueryFailure refusal) {
      claim.close();
      if (held + extra > allowance) {
        throw refusal.fault() == OVER_MEMORY ? overMemory() : refusal;
      }
    }
    headroom = Math.max(claim.held(), needed) - held;
    allocatedAtMeasure = allocated();
  }

  /** Where the JVM does not count, as on a virtual thread, announced work has to stand in. */
  private long allocated() {
    long counted =
        THREADS.isThreadAllocatedMemorySupported() ? THREADS.getCurrentThreadAllocatedBytes() : -1;
    return counted >= 0 ? counted : 4 * announced;
  }
}
