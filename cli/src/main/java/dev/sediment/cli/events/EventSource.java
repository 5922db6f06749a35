package dev.sediment.cli.events;

import dev.sediment.storage.model.Change;
import java.io.IOException;

/** Something that has events, in an order. */
@FunctionalInterface
public interface EventSource {
  /** Takes the events. */
  @FunctionalInterface
  interface Receiver {
    /** Takes one, with the line on which it began. */
    void accept(Change change, long line) throws IOException;
  }

  /** Hands on all events, and returns their number. */
  long read(Receiver receiver) throws IOException;
}
