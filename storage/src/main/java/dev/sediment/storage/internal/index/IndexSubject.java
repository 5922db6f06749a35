package dev.sediment.storage.internal.index;

import dev.sediment.storage.internal.layer.Attribute;
import dev.sediment.storage.internal.layer.Blake3;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a segment's indexes is meant.
 *
 * @param attribute what it is keyed by, or null for the global index
 */
public record IndexSubject(@Nullable Attribute attribute) {
  /** The index from id to shard, segment and row. */
  public static final IndexSubject GLOBAL = new IndexSubject(null);

  /** Returns all that a node segment has, given the declared properties. */
  public static List<IndexSubject> all(Set<String> properties) {
    return Stream.concat(
            Stream.of(GLOBAL), Attribute.indexed(properties).stream().map(IndexSubject::new))
        .toList();
  }

  /** Returns the end of its file's name. A property's name is hashed, as it may be any text. */
  public String fileSuffix() {
    String stem =
        attribute != null && attribute.isProperty()
            ? "property-" + HexFormat.of().toHexDigits(Blake3.key(attribute.property()).low())
            : toString();
    return "." + stem + ".idx";
  }

  @Override
  public String toString() {
    return attribute == null ? "global" : attribute.toString();
  }
}
