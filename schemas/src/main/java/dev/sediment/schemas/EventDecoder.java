package dev.sediment.schemas;

import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventParser;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.util.List;

/** Decodes JSON events into changes. Thread-safe. */
public final class EventDecoder {
  private EventDecoder() {}

  /**
   * Decodes one event, or an array of events. There is no record key here, so every entity needs an
   * {@code id}.
   *
   * @param json up to 16 MiB of UTF-8, UTF-16 or UTF-32. The result does not refer to this array.
   * @throws BadEventException if any part of it is not a valid event
   */
  public static List<Change> decode(byte[] json) {
    try {
      return EventParser.parse(json, EventContext.NONE);
    } catch (IllegalArgumentException e) {
      throw new BadEventException(Messages.of(e), e);
    }
  }
}
