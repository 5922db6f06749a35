package dev.sediment.storage;

import dev.sediment.storage.internal.column.ColumnName;
import dev.sediment.storage.internal.indexed.ColumnSlot;
import dev.sediment.storage.internal.indexed.IndexedAdjacency;
import dev.sediment.storage.internal.indexed.IndexedEntities;
import dev.sediment.storage.internal.indexed.IndexedGraph;
import dev.sediment.storage.internal.indexed.IndexedRelationships;
import dev.sediment.storage.internal.indexed.TypeEstimates;
import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.numbered.Adjacency;
import dev.sediment.storage.numbered.Column;
import dev.sediment.storage.numbered.NumberScan;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NumberedGraph} that keeps its snapshot's files mapped during each read of an {@link
 * IndexedGraph}. The methods that inner loops call skip {@link #hold} if the thread is already
 * inside it, which saves allocating a lambda.
 */
final class GuardedGraph implements NumberedGraph {
  private static final int HOLDER_PLACES = 16;

  private final IndexedGraph graph;
  private final SnapshotHold snapshot;
  // A thread finds itself here only during its own hold. If another displaces it, it holds again.
  private final @Nullable Thread[] holders = new Thread[HOLDER_PLACES];

  GuardedGraph(IndexedGraph graph, SnapshotHold snapshot) {
    this.graph = graph;
    this.snapshot = snapshot;
  }

  boolean reads(IndexedGraph other) {
    return graph.equals(other);
  }

  @Override
  public <T extends @Nullable Object> T hold(Supplier<T> work) {
    if (isHeld()) {
      return work.get();
    }
    return snapshot.step(
        () -> {
          holders[place()] = Thread.currentThread();
          try {
            return graph.index().read(work);
          } finally {
            holders[place()] = null;
          }
        });
  }

  @Override
  public int entityLimit() {
    return graph.horizon().entityLimit();
  }

  @Override
  public int relationshipLimit() {
    return graph.horizon().relationshipLimit();
  }

  @Override
  public long estimateEntities(Set<String> types) {
    return hold(() -> TypeEstimates.entities(graph, types));
  }

  @Override
  public long estimateRelationships(Set<String> types) {
    return hold(() -> TypeEstimates.relationships(graph, types));
  }

  @Override
  public int find(String entityId) {
    return hold(() -> graph.find(Blake3.key(entityId)));
  }

  @Override
  public NumberScan entities(Set<String> types) {
    return guarded(new IndexedEntities(graph, types));
  }

  @Override
  public NumberScan relationships(Set<String> types) {
    return guarded(new IndexedRelationships(graph, types));
  }

  @Override
  public Adjacency adjacency(Direction direction, Set<String> types) {
    return new GuardedAdjacency(new IndexedAdjacency(graph, direction, types));
  }

  @Override
  public String entityId(int entity) {
    return hold(() -> graph.entityId(entity));
  }

  @Override
  public int entityIdHash(int entity) {
    return isHeld() ? graph.entityIdHash(entity) : hold(() -> graph.entityIdHash(entity));
  }

  @Override
  public String entityType(int entity) {
    return hold(() -> graph.entityType(entity));
  }

  @Override
  public @Nullable String entityField(int entity, Field field) {
    return hold(() -> graph.entityField(entity, field));
  }

  @Override
  public Entity entity(int entity) {
    return hold(() -> graph.entity(entity));
  }

  @Override
  public int from(int relationship) {
    return isHeld() ? graph.from(relationship) : hold(() -> graph.from(relationship));
  }

  @Override
  public int to(int relationship) {
    return isHeld() ? graph.to(relationship) : hold(() -> graph.to(relationship));
  }

  @Override
  public String relationshipType(int relationship) {
    return hold(() -> graph.relationshipType(relationship));
  }

  @Override
  public Relationship relationship(int relationship) {
    return hold(() -> graph.relationship(relationship));
  }

  @Override
  public Column entityColumn(String property) {
    ColumnSlot slot = graph.index().column(new ColumnName(false, property));
    return guarded((Column) entity -> graph.entityValue(entity, slot));
  }

  @Override
  public Column relationshipColumn(String property) {
    ColumnSlot slot = graph.index().column(new ColumnName(true, property));
    return guarded((Column) relationship -> graph.relationshipValue(relationship, slot));
  }

  private Column guarded(Column column) {
    return number -> isHeld() ? column.get(number) : hold(() -> column.get(number));
  }

  private NumberScan guarded(NumberScan scan) {
    return () -> isHeld() ? scan.next() : hold(scan::next);
  }

  private boolean isHeld() {
    return Thread.currentThread().equals(holders[place()]);
  }

  private static int place() {
    return (int) Thread.currentThread().getId() & (HOLDER_PLACES - 1);
  }

  private final class GuardedAdjacency implements Adjacency {
    private final IndexedAdjacency cursor;

    GuardedAdjacency(IndexedAdjacency cursor) {
      this.cursor = cursor;
    }

    @Override
    public Adjacency of(int entity) {
      if (isHeld()) {
        cursor.of(entity);
        return this;
      }
      return hold(() -> of(entity));
    }

    @Override
    public Adjacency between(int entity, int far) {
      if (isHeld()) {
        cursor.between(entity, far);
        return this;
      }
      return hold(() -> between(entity, far));
    }

    @Override
    public int next() {
      return isHeld() ? cursor.next() : hold(cursor::next);
    }

    @Override
    public int relationship() {
      return isHeld() ? cursor.relationship() : hold(cursor::relationship);
    }

    @Override
    public int degree(int entity) {
      return isHeld() ? cursor.degree(entity) : hold(() -> cursor.degree(entity));
    }

    @Override
    public int estimateDegree(int entity) {
      return isHeld() ? cursor.estimateDegree(entity) : hold(() -> cursor.estimateDegree(entity));
    }

    /** Outside a hold, the waits that it saves are less than the hold costs. */
    @Override
    public void prepare(int[] entities, int start, int end) {
      if (isHeld()) {
        cursor.prepare(entities, start, end);
      }
    }
  }
}
