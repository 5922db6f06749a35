package dev.sediment.schemas;

import dev.sediment.storage.model.Change;

/** The Kafka keys that keep all events of one identity in one partition. */
public final class EventKeys {
  private EventKeys() {}

  /** Returns the id of what the change is about: given or, for a relationship, else derived. */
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
