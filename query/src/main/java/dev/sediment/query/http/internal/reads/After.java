package dev.sediment.query.http.internal.reads;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.storage.model.Limits;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.util.Map;

/** A record that a read must see: the parameter {@code after=TOPIC:PARTITION:OFFSET}. */
record After(Partition partition, long offset) {

  static After parse(String text) {
    int second = text.lastIndexOf(':');
    int first = text.lastIndexOf(':', second - 1);
    if (first > 0 && text.getBytes(UTF_8).length <= Limits.TEXT_BYTES) {
      long number = QueryString.naturalNumber(text.substring(first + 1, second));
      long offset = QueryString.naturalNumber(text.substring(second + 1));
      if (number >= 0 && number <= Integer.MAX_VALUE && offset >= 0) {
        return new After(new Partition(text.substring(0, first), (int) number), offset);
      }
    }
    throw QueryString.malformed("after", "TOPIC:PARTITION:OFFSET, such as assets:0:41", text);
  }

  boolean isIn(Map<Partition, Position> positions) {
    Position position = positions.get(partition);
    return position != null && position.nextOffset() > offset;
  }

  /** Says how far short of it these positions are. */
  String shortfall(Map<Partition, Position> positions) {
    Position position = positions.get(partition);
    return "the record "
        + Problem.quote(partition.topic() + ":" + partition.number() + ":" + offset)
        + (position == null
            ? " (no record of that partition has been applied)"
            : " (the partition's next offset is " + position.nextOffset() + ")");
  }
}
