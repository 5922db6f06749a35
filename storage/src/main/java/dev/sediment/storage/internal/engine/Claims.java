package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.Manifest.Claim;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the writers of a shared store from all compacting at once. A writer commits a claim before
 * it compacts, and renews it while it works. Another writer's claim expires when this process has
 * seen it go unrenewed for the timeout, so clocks are never compared between machines.
 */
final class Claims {
  private final Head head;
  private final long timeoutNanos;
  private @Nullable Claim watched;
  private long watchedSince;
  private volatile boolean working;

  Claims(Head head, Duration timeout) {
    this.head = head;
    this.timeoutNanos = timeout.toNanos();
  }

  /** Returns the manifest's claim, if its writer still seems to be at work. */
  @Nullable Claim live(Manifest manifest) {
    Claim claim = manifest.claim();
    return claim != null && (isMine(claim) ? working : age(claim) < timeoutNanos) ? claim : null;
  }

  /** Claims the next compaction, provided that the condition holds of the newest manifest. */
  boolean take(Predicate<Manifest> condition) {
    CommitLog.Edit edit =
        base ->
            condition.test(base)
                ? base.next().claim(new Claim(head.writer(), base.version(), base.version()))
                : null;
    working = head.commit(edit, List.of()) == CommitLog.Outcome.COMMITTED;
    return working;
  }

  /** Shows that this writer is still at work, if it is and has not said so lately. */
  void renew() {
    Claim claim = head.manifest().claim();
    if (working && claim != null && isMine(claim) && age(claim) >= timeoutNanos / 3) {
      Claim renewed = new Claim(claim.writer(), claim.since(), head.manifest().version());
      head.commit(
          base -> claim.equals(base.claim()) ? base.next().claim(renewed) : null, List.of());
    }
  }

  /** Stops renewing. */
  void stop() {
    working = false;
  }

  /** Returns the manifest's claim unless it is this writer's, for the commit that ends its work. */
  @Nullable Claim others(Manifest manifest) {
    Claim claim = manifest.claim();
    return claim == null || isMine(claim) ? null : claim;
  }

  private boolean isMine(Claim claim) {
    return claim.writer() == head.writer();
  }

  private synchronized long age(Claim claim) {
    if (!claim.equals(watched)) {
      watched = claim;
      watchedSince = System.nanoTime();
    }
    return System.nanoTime() - watchedSince;
  }
}
