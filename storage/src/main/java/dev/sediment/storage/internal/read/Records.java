package dev.sediment.storage.internal.read;

import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;

/** Copies whole rows into the model's values, which refer to no layer. */
final class Records {
  private Records() {}

  static Entity entity(NodeRow node) {
    return new Entity(
        node.id().toString(),
        node.type().toString(),
        node.entityClass().toStringOrNull(),
        node.name().toStringOrNull(),
        node.file().toStringOrNull(),
        node.source().toStringOrNull(),
        node.contentHash(),
        PropertyMap.ofValidUtf8(node.metadata().toBytes()));
  }

  static Relationship relationship(String from, EdgeRow edge, String to) {
    return new Relationship(
        edge.id().toStringOrNull(),
        from,
        edge.type().toString(),
        to,
        edge.source().toStringOrNull(),
        PropertyMap.ofValidUtf8(edge.metadata().toBytes()));
  }
}
