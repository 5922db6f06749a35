package dev.sediment.connect;

import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The guard of a connector that skips gaps and has no {@code kafka.bootstrap.servers}. It knows
 * neither the logs' bounds nor the topics' ids.
 */
final class BlindLogGuard implements LogGuard {
  private static final Logger LOG = LoggerFactory.getLogger(BlindLogGuard.class);
  private static final Duration QUIET = Duration.ofSeconds(2);

  private final GraphService service;
  private final Assignment assignment;

  BlindLogGuard(GraphService service, Assignment assignment) {
    this.service = service;
    this.assignment = assignment;
  }

  @Override
  public void place() {
    List<Cursor> unplaced = assignment.cursors().stream().filter(c -> !c.placed()).toList();
    if (unplaced.isEmpty() || !service.tryRefresh()) {
      return;
    }
    Map<Partition, Position> positions = service.store().positions();
    for (Cursor cursor : unplaced) {
      Position stored = positions.get(cursor.partition());
      cursor.place(stored, stored == null ? new Position(0, null) : stored);
      assignment.seek(cursor);
    }
  }

  @Override
  public boolean verify() {
    for (Cursor cursor : assignment.cursors()) {
      if (cursor.inDoubt() && cursor.jump() == null) {
        LOG.warn(
            "Ignoring records of {} below offset {}. If the topic was created again, reset the"
                + " connector's offsets.",
            cursor.partition(),
            cursor.next());
      }
      cursor.clearDoubts();
    }
    return true;
  }

  /** With no end offsets to compare, silence is the only sign of having caught up. */
  @Override
  public void watch(int delivered) {
    if (delivered == 0
        && !assignment.cursors().isEmpty()
        && assignment.cursors().stream()
            .allMatch(c -> c.placed() && !c.hasStaged() && c.idle().compareTo(QUIET) > 0)) {
      service.progress().aimAt(Map.of());
    }
  }

  @Override
  public void close() {}
}
