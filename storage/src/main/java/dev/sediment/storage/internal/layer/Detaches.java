package dev.sediment.storage.internal.layer;

import dev.sediment.storage.model.EntityKey;
import java.util.List;

/**
 * The entities that were detached in a MemTable. A detach adds one mark, however many relationships
 * it deletes: a relationship counts as deleted if its newest row is older than a mark on one of its
 * ends. Reads check the marks. The flush writes a tombstone for each such relationship, so runs
 * have no marks.
 */
public interface Detaches {
  /** What {@link #rowsBefore} returns for an entity without a mark. */
  int NEVER = -1;

  /** Returns how many of the layer's edge rows are older than an entity's newest mark. */
  int rowsBefore(long high, long low);

  /** Returns the number of marks. An entity may have several. */
  int size();

  /** Returns the entity of a mark. The oldest mark is 0. */
  EntityKey key(int mark);

  /** Returns each marked entity once. */
  List<EntityKey> keys();
}
