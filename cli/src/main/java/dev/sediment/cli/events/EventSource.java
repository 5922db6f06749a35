package dev.sediment.cli.events;

import dev.sediment.storage.model.Change;
import java.io.IOException;

/** An ordered source of events, such as a file. */
@FunctionalInterface
public interface EventSource {
  /** Takes the events. */
  @FunctionalInterface
  interface Receiver {
    /** Takes one, with the line on which it began. */
    void accept(Change change, long line) throws IOException;
  }

  /** Returns what messages call it. */
  default String name() {
    return "the events";
  }

  /** Returns whether it can be read twice, which a pipe cannot. */
  default boolean isRepeatable() {
    return true;
  }

  /** Hands on all events, and returns their number. */
  long read(Receiver receiver) throws IOException;
}
