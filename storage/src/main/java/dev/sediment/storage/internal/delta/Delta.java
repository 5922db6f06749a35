package dev.sediment.storage.internal.delta;

import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.topology.AdjacencyLists;
import dev.sediment.storage.internal.topology.Topology;
import dev.sediment.storage.model.EntityKey;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The set of records that are mentioned by layers newer than a topology index.
 *
 * <p>It does not store a record's current state. It only says where the index may be out of date,
 * and a reader then searches the layers of its own snapshot. So one delta serves all snapshots, old
 * and new, and only ever grows. A needless mark costs time but changes no result.
 *
 * <p>A record is <b>rewritten</b> if its values may differ from the index's, and <b>in doubt</b> if
 * its existence, its type or its ends may. Records that the index lacks get the numbers after the
 * index's own, and are always both. A {@link Marker} writes the delta, and any thread may read it
 * through a {@link Horizon}.
 */
public final class Delta {
  /** What {@link #stamp} returns if a moment can share no answers about a record. */
  public static final long NO_STAMP = -1;

  /**
   * How far the delta had grown when it covered some moment. Later additions do not concern it.
   *
   * @param entityLimit above the number of every entity so far
   * @param relationshipLimit above that of every relationship
   * @param lastInDoubt the head of the list of entities in doubt
   * @param anyDetached whether an entity had been detached
   */
  public record Horizon(
      int entityLimit,
      int relationshipLimit,
      @Nullable TouchedEntity lastInDoubt,
      boolean anyDetached) {}

  private final Topology topology;
  private final Flags rewrittenEntities;
  private final Flags entitiesInDoubt;
  private final Flags detachedEntities;
  // Those with a relationship that is in doubt, or that has an end which is.
  private final Flags unsettledEntities;
  private final Flags rewrittenEdges;
  private final Flags edgesInDoubt;
  private final TouchedTable<TouchedEntity> entities = new TouchedTable<>();
  private final TouchedTable<TouchedEdge> edges = new TouchedTable<>();
  private final Map<EntityKey, TouchedEntity> addedEntities = new ConcurrentHashMap<>();
  private final int mostAnswers;
  private final AtomicInteger answers = new AtomicInteger();
  private volatile long lastDetachAt;
  private int entityLimit;
  private int relationshipLimit;
  private @Nullable TouchedEntity lastInDoubt;

  Delta(Topology topology, int mostAnswers) {
    this.topology = topology;
    entityLimit = topology.numbers();
    relationshipLimit = topology.relationships();
    rewrittenEntities = new Flags(entityLimit);
    entitiesInDoubt = new Flags(entityLimit);
    detachedEntities = new Flags(entityLimit);
    unsettledEntities = new Flags(entityLimit);
    rewrittenEdges = new Flags(relationshipLimit);
    edgesInDoubt = new Flags(relationshipLimit);
    this.mostAnswers = mostAnswers;
  }

  /** Returns the number of a key, or -1. */
  public int find(EntityKey key) {
    int number = topology.find(key.high(), key.low());
    if (number >= 0) {
      return number;
    }
    TouchedEntity added = addedEntities.get(key);
    return added == null ? -1 : added.number;
  }

  /** Returns an entity, if it has been touched. */
  public @Nullable TouchedEntity entity(int number) {
    return entities.get(number);
  }

  /** Returns a relationship, if it has been touched. */
  public @Nullable TouchedEdge edge(int number) {
    return edges.get(number);
  }

  /** Returns an entity if it may have been rewritten. */
  public @Nullable TouchedEntity rewrittenEntity(int number) {
    return rewrittenEntities.mayHave(number) ? entities.get(number) : null;
  }

  /** Returns a relationship if it may have been rewritten, other than by a detach. */
  public @Nullable TouchedEdge rewrittenEdge(int number) {
    return rewrittenEdges.mayHave(number) ? edges.get(number) : null;
  }

  /** Returns an entity if it was in doubt at a horizon. */
  public @Nullable TouchedEntity entityInDoubt(int number, Horizon horizon) {
    if (!entitiesInDoubt.mayHave(number)) {
      return null;
    }
    TouchedEntity entity = entities.get(number);
    TouchedEntity last = horizon.lastInDoubt();
    return entity != null && last != null && entity.doubt <= last.doubt ? entity : null;
  }

  /** Returns whether a relationship may be in doubt, other than by a detach. */
  public boolean mayBeInDoubt(int relationship) {
    return edgesInDoubt.mayHave(relationship);
  }

  /**
   * Returns whether an entity may have been detached, which puts all its relationships in doubt.
   */
  public boolean mayBeDetached(int entity) {
    return detachedEntities.mayHave(entity);
  }

  /** Returns false only if the index has all there is to say of an entity's relationships. */
  public boolean mayBeUnsettled(int entity) {
    return unsettledEntities.mayHave(entity);
  }

  /**
   * Returns the stamp under which a moment shares its answers about an entity. Within an epoch a
   * record changes only by a new row, and marking that row notes a sequence at or above that of
   * every moment which lacks it.
   */
  public long stamp(TouchedEntity entity, Moment moment) {
    return stamp(entity.touchedAt, moment);
  }

  /**
   * The same for a relationship. A detach changes it too: at one of its ends or, since a direct
   * write hides the parts, at an end of another of its places.
   */
  public long stamp(TouchedEdge edge, Moment moment) {
    long detachedAt =
        edge.first.hasOtherPlaces
            ? lastDetachAt
            : Math.max(detachedAt(edge.place.from()), detachedAt(edge.place.to()));
    return stamp(Math.max(edge.first.touchedAt, detachedAt), moment);
  }

  /** Keeps an answer that is small and immutable, if there is room. */
  public void keep(Touched record, long stamp, Object question, @Nullable Object value) {
    if (stamp != NO_STAMP && answers.get() < mostAnswers) {
      keepAlways(record, stamp, question, value);
    }
  }

  /** Keeps the answer to the one question for which each record has room. */
  public void keepAlways(Touched record, long stamp, Object question, @Nullable Object value) {
    if (stamp != NO_STAMP) {
      MemoryFaults.raise();
      answers.addAndGet(record.keep(stamp, question, value));
    }
  }

  int answers() {
    return answers.get();
  }

  Horizon horizon() {
    return new Horizon(entityLimit, relationshipLimit, lastInDoubt, lastDetachAt > 0);
  }

  /** Returns its heap, in units of roughly 80 bytes. A record that the index lacks takes two. */
  int weight() {
    return entities.size()
        + edges.size()
        + addedEntities.size()
        + relationshipLimit
        - topology.relationships();
  }

  /** Returns the entity with a key, which gets a number if it has none. */
  TouchedEntity entityWith(EntityKey key) {
    int number = find(key);
    if (number >= 0) {
      return entityWith(number, key);
    }
    TouchedEntity added = entityWith(entityLimit++, key);
    addedEntities.put(key, added);
    return added;
  }

  private TouchedEntity entityWith(int number, EntityKey key) {
    TouchedEntity entity = entities.get(number);
    if (entity == null) {
      entity = new TouchedEntity(number, key);
      entities.add(entity);
    }
    return entity;
  }

  void rewrite(TouchedEntity entity, long sequence) {
    entity.touch(sequence);
    rewrittenEntities.set(entity.number);
  }

  void doubt(TouchedEntity entity) {
    if (entity.doubt != Integer.MAX_VALUE) {
      return;
    }
    // The lists that lead to a missing end are checked one by one anyway.
    if (entity.number < topology.entities()) {
      unsettleNeighbours(topology.outgoing(), entity.number);
      unsettleNeighbours(topology.incoming(), entity.number);
    }
    entitiesInDoubt.set(entity.number);
    entity.previousInDoubt = lastInDoubt;
    entity.doubt = lastInDoubt == null ? 0 : lastInDoubt.doubt + 1;
    lastInDoubt = entity;
  }

  void detach(TouchedEntity entity, long sequence) {
    doubt(entity);
    detachedEntities.set(entity.number);
    unsettledEntities.set(entity.number);
    entity.detachedAt = Math.max(entity.detachedAt, sequence);
    lastDetachAt = Math.max(lastDetachAt, sequence);
  }

  /** Returns one of the index's relationships. */
  TouchedEdge indexedEdge(int number, EntityKey idKey) {
    TouchedEdge edge = edges.get(number);
    if (edge == null) {
      TouchedEdge.Place place =
          new TouchedEdge.Place(
              topology.from(number), topology.to(number), topology.relationshipType(number), idKey);
      edge = new TouchedEdge(number, place, null);
      edges.add(edge);
    }
    return edge;
  }

  /** Adds a place that the index lacks. */
  TouchedEdge addEdge(
      TouchedEdge.Place place, TouchedEntity from, TouchedEntity to, @Nullable TouchedEdge first) {
    TouchedEdge edge = new TouchedEdge(relationshipLimit++, place, first);
    if (first != null) {
      first.hasOtherPlaces = true;
    }
    edge.olderOut = from.newestOut;
    edge.olderIn = to.newestIn;
    edges.add(edge);
    from.newestOut = edge;
    from.addedOut++;
    to.newestIn = edge;
    to.addedIn++;
    rewrittenEdges.set(edge.number);
    doubt(edge);
    return edge;
  }

  void rewrite(TouchedEdge edge, long sequence) {
    edge.first.touch(sequence);
    rewrittenEdges.set(edge.number);
  }

  void doubt(TouchedEdge edge) {
    edgesInDoubt.set(edge.number);
    unsettledEntities.set(edge.place.from());
    unsettledEntities.set(edge.place.to());
  }

  private void unsettleNeighbours(AdjacencyLists lists, int entity) {
    for (int at = lists.start(entity), end = lists.start(entity + 1); at < end; at++) {
      unsettledEntities.set(AdjacencyLists.far(lists.entryAt(at)));
    }
  }

  private long detachedAt(int number) {
    TouchedEntity entity = detachedEntities.mayHave(number) ? entities.get(number) : null;
    return entity == null ? 0 : entity.detachedAt;
  }

  private static long stamp(long touchedAt, Moment moment) {
    return touchedAt > moment.sequence() ? NO_STAMP : Math.max(touchedAt, moment.epoch());
  }
}
