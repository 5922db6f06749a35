package dev.sediment.query.gremlin.internal.guard;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.FAILED;

import dev.sediment.query.internal.limits.QueryFailure;
import java.util.HashMap;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;

/**
 * Detects overflow of bulks, the counts by which one TinkerPop traverser represents many. Bulks can
 * exceed 2^63 within a few hops, where TinkerPop would wrap around and return a wrong count.
 */
final class Bulks {
  private static final long LARGEST_SUM = 1L << 62;
  private static final long STILL_PLENTY = 1L << 32;
  private static final int LIST_SLOT = 12;

  private final GremlinBudget budget;
  private final Map<String, Long> aggregated = new HashMap<>();
  private boolean cut;

  Bulks(GremlinBudget budget) {
    this.budget = budget;
  }

  /**
   * Adds a traverser's bulk to those that came the same way, and cuts it if they could overflow
   * when merged. Steps such as {@code dedup} and {@code limit} cannot tell; those that count can.
   */
  long add(long sum, Traverser.Admin<?> traverser) {
    if (traverser.bulk() <= LARGEST_SUM - sum) {
      return sum + traverser.bulk();
    }
    if (traverser.bulk() > STILL_PLENTY) {
      traverser.setBulk(STILL_PLENTY);
      cut = true;
    }
    return LARGEST_SUM;
  }

  /** Throws if this traverser's bulk may stem from one that was cut. */
  void requireExact(Traverser.Admin<?> traverser) {
    if (cut && traverser.bulk() > Integer.MAX_VALUE) {
      throw new QueryFailure(FAILED, "there are too many traversers to count in 64 bits");
    }
  }

  /** An aggregate stores multiplicities, but {@code within} and other readers spell them out. */
  void aggregate(String key, long bulk) {
    if (aggregated.merge(key, bulk, Long::sum) > budget.largestValue() / LIST_SLOT) {
      throw budget.overMemory();
    }
  }
}
