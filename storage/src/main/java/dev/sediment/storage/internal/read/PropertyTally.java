package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.layer.Members;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.GraphSchema.JsonType;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Counts records, and notes the types of their top-level properties. It parses no value. */
final class PropertyTally {
  /** The heap for one name, besides its characters: in the tally, and then in the result. */
  private static final int NAME_BYTES = 144;

  /** Every set of types, by its bits, for all names to share. */
  private static final List<Set<JsonType>> TYPE_SETS =
      IntStream.range(0, 1 << JsonType.values().length).mapToObj(PropertyTally::typeSet).toList();

  /** Of equal keys in a record only the last counts, so the latest type is kept apart. */
  private static final class Types {
    long latestRecord;
    int latest;
    int earlier;
  }

  private final Map<String, Types> byName = new HashMap<>();
  private long records;

  /** Takes a record's properties, and passes the size of each new name to {@code charge}. */
  void add(Text properties, LongConsumer charge) {
    records++;
    for (Members members = new Members(properties); members.next(); ) {
      Text member = members.member();
      String name = name(member);
      Types types = byName.get(name);
      if (types == null) {
        charge.accept(NAME_BYTES + 2L * name.length());
        types = new Types();
        byName.put(name, types);
      }
      if (types.latestRecord != records) {
        types.latestRecord = records;
        types.earlier |= types.latest;
      }
      types.latest = bit(type(member));
    }
  }

  long records() {
    return records;
  }

  /** Returns the properties, sorted by name. */
  Map<String, Set<JsonType>> properties() {
    Map<String, Set<JsonType>> sorted = new TreeMap<>();
    byName.forEach((name, types) -> sorted.put(name, TYPE_SETS.get(types.earlier | types.latest)));
    return Collections.unmodifiableMap(sorted);
  }

  private static String name(Text member) {
    int start = member.offset() + 1;
    int end = start;
    for (byte next; (next = member.buffer().get(end)) != '"'; end++) {
      if (next == '\\') {
        return Json.readText(member.toString());
      }
    }
    return CommonTexts.decode(new Text(member.buffer(), start, end - start));
  }

  /** The last byte of a JSON value tells its type. */
  private static JsonType type(Text member) {
    return switch (member.buffer().get(member.offset() + member.length() - 1)) {
      case '"' -> JsonType.STRING;
      case '}' -> JsonType.OBJECT;
      case ']' -> JsonType.ARRAY;
      case 'e' -> JsonType.BOOLEAN;
      case 'l' -> JsonType.NULL;
      default -> JsonType.NUMBER;
    };
  }

  @SuppressWarnings("EnumOrdinal") // The bits never leave this class.
  private static int bit(JsonType type) {
    return 1 << type.ordinal();
  }

  private static Set<JsonType> typeSet(int bits) {
    Set<JsonType> types = EnumSet.allOf(JsonType.class);
    types.removeIf(type -> (bits & bit(type)) == 0);
    return Collections.unmodifiableSet(types);
  }
}
