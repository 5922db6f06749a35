package dev.sediment.connect.mapping.watch;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Warning;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns when a mapping without {@code row} treats a known change envelope as the row, which would
 * leave deleted rows in the graph. It checks only the first records. It is thread-safe.
 */
public final class EnvelopeWatch {
  private static final Logger LOG = LoggerFactory.getLogger(EnvelopeWatch.class);
  private static final String CODE = "envelope_not_unwrapped";
  private static final int RECORDS = 1000;

  private final String mapping;
  private final String topics;
  private final boolean deletes;
  private final Set<String> fields;
  private volatile boolean done;
  private int records;
  private @Nullable Warning warning;

  /**
   * Starts a watch.
   *
   * @param deletes whether the mapping reads from a row that it is deleted
   * @param fields the names that its paths begin with, and that its expressions read
   */
  public EnvelopeWatch(String mapping, String topics, boolean deletes, Set<String> fields) {
    this.mapping = mapping;
    this.topics = topics;
    this.deletes = deletes;
    this.fields = Set.copyOf(fields);
  }

  /** Takes note of a record's plain value. */
  public void observe(@Nullable Object value) {
    if (!done) {
      look(value);
    }
  }

  public synchronized Optional<Warning> warning() {
    return Optional.ofNullable(warning);
  }

  private synchronized void look(@Nullable Object value) {
    Envelope envelope = done ? null : Envelope.of(value);
    if (envelope != null && !envelope.isUnwrappedBy(deletes, fields)) {
      String detail =
          ("the records of %s look like an envelope that mapping %s does not unwrap; see the recipe"
                  + " \"%s\" in docs/recipes.md")
              .formatted(topics, Messages.quote(mapping), envelope.recipe());
      warning = new Warning(CODE, detail);
      LOG.warn("{}: {}", CODE, detail);
    }
    done = warning != null || ++records >= RECORDS;
  }
}
