package dev.sediment.storage.internal.engine;

import dev.sediment.storage.internal.commit.CommitLog;
import dev.sediment.storage.internal.io.ActivityMeter;
import dev.sediment.storage.internal.manifest.Run;
import dev.sediment.storage.model.StorageStats;

/** Writes each frozen MemTable as a level-0 run, and commits it together with its positions. */
final class Flusher {
  private final WriteBuffer buffer;
  private final Head head;
  private final RunLender lender;
  private final RunFactory factory;
  private final ActivityMeter meter = new ActivityMeter();

  Flusher(WriteBuffer buffer, Head head, RunLender lender, RunFactory factory) {
    this.lender = lender;
    this.buffer = buffer;
    this.head = head;
    this.factory = factory;
  }

  /**
   * Waits for a generation and makes one attempt. If that is refused, the generation was either
   * fenced and is gone, or its files fell below the floor and the next call writes them again.
   */
  void flushNext() {
    Generation generation = buffer.awaitFrozen();
    long start = System.nanoTime();
    try (RunFactory.NewRun written =
        lender.lend(
            runs -> factory.flush(generation.memTable().layer(), runs, buffer.hasBacklog()))) {
      Run run = new Run(false, written.files().refs());
      CommitLog.Edit edit =
          base ->
              generation.continues(base.positions()) && !run.beganBelow(base.floor())
                  ? base.next()
                      .replaceRuns(0, 0, run)
                      .positions(generation.positionsAfter(base.positions()))
                      .attributes(generation.attributesAfter(base.attributes()))
                  : null;
      head.commitFlush(generation, edit, written.files().segments(), () -> meter.record(start));
    }
  }

  StorageStats.Activity activity() {
    return meter.total();
  }
}
