package dev.sediment.connect.mapping.watch;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Warning;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the records that have lacked one field, until one has it. It is thread-safe. */
final class FieldTally {
  private static final Logger LOG = LoggerFactory.getLogger(FieldWatch.class);
  private static final String CODE = "field_never_seen";

  private final String setting;
  private final String field;
  private final String topics;
  private final NearestName nearest = new NearestName();
  private volatile boolean seen;
  private volatile boolean raised;
  private int absences;
  private @Nullable Object lastRecord;
  private @Nullable String jsonText;

  /** Starts a count. The topics are given as they follow "no record of". */
  FieldTally(String setting, String field, String topics) {
    this.setting = setting;
    this.field = Messages.quote(field);
    this.topics = topics;
  }

  boolean isSeen() {
    return seen;
  }

  /** Returns whether another absence could change anything. */
  boolean isCounting() {
    return !seen && !raised;
  }

  synchronized void found() {
    if (raised && !seen) {
      LOG.info(
          "The warning {} has cleared: a record has the field {} that {} names",
          CODE,
          field,
          setting);
    }
    seen = true;
  }

  /** Counts a record, once, and lets it offer the names that it has instead. */
  synchronized void lacked(Object record, Consumer<NearestName> alternatives) {
    if (isCounting() && record != lastRecord) {
      lastRecord = record;
      alternatives.accept(nearest);
      if (++absences == FieldWatch.RECORDS_TO_WARN) {
        raise();
      }
    }
  }

  /** Warns at once, since no later record would do better. The holder is spelt as an expression. */
  synchronized void lackedInJsonText(String holder) {
    if (isCounting()) {
      jsonText = holder;
      raise();
    }
  }

  /** Returns the warning if it stands. Once the input has ended, one record is evidence enough. */
  synchronized Optional<Warning> warning(boolean inputHasEnded) {
    boolean stands = !seen && (raised || (inputHasEnded && absences > 0));
    return stands ? Optional.of(new Warning(CODE, detail())) : Optional.empty();
  }

  private void raise() {
    raised = true;
    LOG.warn("{}: {}", CODE, detail());
  }

  private String detail() {
    String advice =
        jsonText != null
            ? Messages.printable(
                "; %s is text that holds JSON, which only json() reads: use an expression with json(%s)"
                    .formatted(jsonText, jsonText))
            : nearest
                .get()
                .map(name -> "; the nearest field that they have is " + Messages.quote(name))
                .orElse("");
    return "%s names the field %s, but no record of %s has had it%s"
        .formatted(setting, field, topics, advice);
  }
}
