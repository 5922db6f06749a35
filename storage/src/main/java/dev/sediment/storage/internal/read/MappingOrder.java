package dev.sediment.storage.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The precedence of mappings, which decides whose part wins where the parts of a record disagree.
 * It is stored in one of the store's attributes.
 */
public final class MappingOrder implements Comparator<Part> {
  /** The attribute, whose value is a JSON object from each mapping's name to its rank. */
  public static final String ATTRIBUTE = "sediment.mapping.order";

  /** The order of a store that has none, and for callers to whom it does not matter. */
  public static final MappingOrder BY_NAME = new MappingOrder("");

  private final String encoded;
  private final Map<Text, Long> ranks = new HashMap<>();

  private MappingOrder(String encoded) {
    this.encoded = encoded;
    Json.readObject(encoded.getBytes(UTF_8))
        .forEach(
            (name, rank) ->
                ranks.put(Text.of(name), rank instanceof Long number ? number : Long.MAX_VALUE));
  }

  /** Returns the order that some attributes give. */
  public static MappingOrder of(Map<String, String> attributes) {
    return new MappingOrder(attributes.getOrDefault(ATTRIBUTE, ""));
  }

  /** Returns the attribute's value for these mappings, the winner first. */
  public static String encode(List<String> mappings) {
    Map<String, Object> ranks = new LinkedHashMap<>();
    mappings.forEach(name -> ranks.putIfAbsent(name, ranks.size()));
    return new String(Json.write(ranks), UTF_8);
  }

  /** Returns the mappings that it ranks, the winner first. */
  public List<String> names() {
    return ranks.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(entry -> entry.getKey().toString())
        .toList();
  }

  /** Returns the attribute's value. */
  public String encoded() {
    return encoded;
  }

  /** As {@link #of}, but returns this one if it is still right. */
  public MappingOrder update(Map<String, String> attributes) {
    return encoded.equals(attributes.getOrDefault(ATTRIBUTE, "")) ? this : of(attributes);
  }

  @Override
  public int compare(Part part, Part other) {
    int byRank = Long.compare(rank(part), rank(other));
    return byRank != 0 ? byRank : part.mapping().compareTo(other.mapping());
  }

  private long rank(Part part) {
    return ranks.getOrDefault(part.mapping(), Long.MAX_VALUE);
  }
}
