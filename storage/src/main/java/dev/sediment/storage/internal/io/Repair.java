package dev.sediment.storage.internal.io;

import dev.sediment.storage.error.BadFileException;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Overwrites a damaged cached file with a good copy. If several readers find the damage, only one
 * repairs it at a time.
 */
public final class Repair {
  private static final Logger LOG = LoggerFactory.getLogger(Repair.class);

  private final ReentrantLock lock = new ReentrantLock();
  private final Runnable rewrite;

  /** Takes what rewrites the file in place, so that its mapping shows the new bytes. */
  public Repair(Runnable rewrite) {
    this.rewrite = rewrite;
  }

  /** Mends the file, unless another thread just has, so that a check which failed passes. */
  void mend(Runnable check) {
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      throw Interrupts.cancelled();
    }
    try {
      check.run();
    } catch (BadFileException damage) {
      LOG.warn("Fetching a cached segment again: {}", damage.getMessage());
      try {
        rewrite.run();
      } catch (BadFileException noGoodCopy) {
        damage.addSuppressed(noGoodCopy);
        throw damage;
      }
      check.run();
    } finally {
      lock.unlock();
    }
  }
}
