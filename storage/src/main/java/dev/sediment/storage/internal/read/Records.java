package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import org.jspecify.annotations.Nullable;

/** Copies whole rows into the model's values, which refer to no layer. */
public final class Records {
  private Records() {}

  /** Returns the entity of a row. */
  public static Entity entity(NodeRow node) {
    return new Entity(
        node.id().toString(),
        CommonTexts.decode(node.type()),
        CommonTexts.decode(node.entityClass()),
        node.name().toStringOrNull(),
        node.file().toStringOrNull(),
        CommonTexts.decode(node.source()),
        node.contentHash(),
        PropertyMap.ofValidUtf8(node.metadata().toBytes()));
  }

  /** Returns the dangling relationship of a row, with the ids of those ends that exist. */
  static DanglingRelationship dangling(@Nullable String from, EdgeRow edge, @Nullable String to) {
    return new DanglingRelationship(
        edge.id().toStringOrNull(),
        from,
        CommonTexts.decode(edge.type()),
        to,
        edge.source().toStringOrNull(),
        PropertyMap.ofValidUtf8(edge.metadata().toBytes()));
  }

  /** Returns the relationship of a row, between the entities with these ids. */
  public static Relationship relationship(String from, EdgeRow edge, String to) {
    return new Relationship(
        edge.id().toStringOrNull(),
        from,
        CommonTexts.decode(edge.type()),
        to,
        CommonTexts.decode(edge.source()),
        PropertyMap.ofValidUtf8(edge.metadata().toBytes()));
  }
}
