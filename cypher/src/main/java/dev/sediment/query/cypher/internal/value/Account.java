package dev.sediment.query.cypher.internal.value;

import dev.sediment.query.internal.limits.MemoryPool;
import org.jspecify.annotations.Nullable;

/**
 * The memory that one operator or one expression has reserved from its query's share. It keeps its
 * peak reservation until the query ends, because a variable may still refer to a value that it
 * created.
 */
public final class Account {
  private static final long FREE_BYTES = 256;

  private final MemoryPool.Share share;
  private long paid = FREE_BYTES;
  private long used;

  /** Opens an account that draws on a query's share. */
  public Account(MemoryPool.Share share) {
    this.share = share;
  }

  /** Makes sure that it has paid for this much at one time, or throws. */
  public void cover(long bytes) {
    if (bytes > paid) {
      long more = Math.max(bytes - paid, paid / 16);
      share.add(more);
      paid += more;
    }
  }

  /** Covers a value that has just been made, and returns it. */
  public @Nullable Object covered(@Nullable Object value) {
    cover(ValueSizes.of(value));
    return value;
  }

  /** Pays for more that its holder keeps, or throws. */
  public void add(long bytes) {
    used += bytes;
    cover(used);
  }

  /** Says that its holder has dropped all that it kept, and will now keep other things. */
  public void reuse() {
    used = 0;
  }

  /**
   * As {@link #add}, for something that the query can do without. It takes at most half of the
   * memory. If it returns false, it has given everything back, and its holder must drop all.
   */
  public boolean tryAdd(long bytes) {
    used += bytes;
    if (used <= paid) {
      return true;
    }
    long wanted = used + used / 16;
    boolean fits = share.tryResize(share.held() + 2 * wanted - paid);
    share.add(fits ? -wanted : FREE_BYTES - paid);
    paid = fits ? wanted : FREE_BYTES;
    return fits;
  }
}
