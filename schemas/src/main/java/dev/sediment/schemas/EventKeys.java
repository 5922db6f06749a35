package dev.sediment.schemas;

import dev.sediment.storage.model.Change;

/**
 * Chooses Kafka record keys so that all events for one entity or relationship go to the same
 * partition, and so stay in order.
 */
public final class EventKeys {
  private EventKeys() {}

  /**
   * Returns the key for a change: the id of its entity, or the given or derived id of its
   * relationship.
   */
  public static String of(Change change) {
    if (change instanceof Change.UpsertEntity upsert) {
      return upsert.entity().id();
    } else if (change instanceof Change.PatchEntity patch) {
      return patch.entity().id();
    } else if (change instanceof Change.DeleteEntity delete) {
      return delete.id();
    } else if (change instanceof Change.DetachEntity detach) {
      return detach.id();
    } else if (change instanceof Change.UpsertRelationship upsert) {
      return upsert.relationship().id();
    } else if (change instanceof Change.PatchRelationship patch) {
      return patch.relationship().id();
    }
    return ((Change.DeleteRelationship) change).id();
  }
}
