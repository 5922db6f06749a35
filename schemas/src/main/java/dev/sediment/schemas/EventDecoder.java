package dev.sediment.schemas;

import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventParser;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.util.List;

/** Reads JSON events. */
public final class EventDecoder {
  private EventDecoder() {}

  /**
   * Decodes one event, or an array of events, that came with no key.
   *
   * @param json UTF-8 or UTF-16. It is not kept.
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
