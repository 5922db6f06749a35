package dev.sediment.storage.internal.indexed;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.column.ColumnFile;
import dev.sediment.storage.internal.delta.Delta;
import dev.sediment.storage.internal.delta.Moment;
import dev.sediment.storage.internal.delta.Touched;
import dev.sediment.storage.internal.delta.TouchedEdge;
import dev.sediment.storage.internal.delta.TouchedEntity;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.read.GraphReader;
import dev.sediment.storage.internal.read.Records;
import dev.sediment.storage.internal.topology.Tables;
import dev.sediment.storage.internal.topology.Topology;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.numbered.Column;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The graph of one {@link Moment}, with records as numbers. For a record that the {@link Delta} has
 * not marked, it reads the index. For any other it searches the moment's layers, and caches the
 * result for other moments. Thread-safe. The caller keeps the runs and the index mapped during each
 * call.
 */
public final class IndexedGraph {
  private static final Object EXISTENCE = new Object();
  private static final int LONGEST_KEPT_TEXT = 64;

  final Topology topology;
  final Delta delta;
  final Delta.Horizon horizon;

  private final GraphIndex index;
  private final Moment moment;
  private final GraphReader layers;
  private final Tables<NodeTable> nodes;
  private final Tables<EdgeTable> edges;

  /** Reads a moment that the index's delta covers, up to this horizon. */
  public IndexedGraph(GraphIndex index, Moment moment, Delta.Horizon horizon) {
    this.index = index;
    this.moment = moment;
    this.horizon = horizon;
    topology = index.topology();
    delta = index.marker().delta();
    layers = moment.graph();
    nodes = topology.base().nodes();
    edges = topology.base().edges();
  }

  /** Returns the index that it reads. */
  public GraphIndex index() {
    return index;
  }

  /** Returns how far its numbers go. */
  public Delta.Horizon horizon() {
    return horizon;
  }

  /** Returns the number of an entity that exists, or -1. */
  public int find(EntityKey key) {
    int number = delta.find(key);
    return number >= 0 && number < horizon.entityLimit() && exists(number) ? number : -1;
  }

  /** Returns an entity's id. */
  public String entityId(int entity) {
    if (entity < topology.entities()) {
      int location = topology.entityLocation(entity);
      return nodes.table(location).text(nodes.row(location), NodeColumn.ID).toString();
    }
    EntityKey key = key(entity);
    return requireNonNull(layers.idOf(key.high(), key.low()));
  }

  /** Returns the hash code of an entity's id. */
  public int entityIdHash(int entity) {
    return entity < topology.entities() ? topology.idHash(entity) : entityId(entity).hashCode();
  }

  /** Returns an entity's type. */
  public String entityType(int entity) {
    TouchedEntity touched = delta.entityInDoubt(entity, horizon);
    return touched == null ? topology.entityType(entity) : requireNonNull(typeOf(touched));
  }

  /** Returns an entity's class, name, file or source. */
  public @Nullable String entityField(int entity, Field field) {
    NodeColumn column =
        switch (field) {
          case CLASS -> NodeColumn.CLASS;
          case NAME -> NodeColumn.NAME;
          case FILE -> NodeColumn.FILE;
          case SOURCE -> NodeColumn.SOURCE;
          case CONTENT_HASH -> throw new IllegalArgumentException("The content hash is not a text");
        };
    return entityText(entity, column).toStringOrNull();
  }

  private Text entityText(int entity, NodeColumn column) {
    int location = wholeEntityRow(entity);
    return location >= 0
        ? nodes.table(location).text(nodes.row(location), column)
        : foldEntity(entity).values().text(column);
  }

  /** Reads an entity. */
  public Entity entity(int entity) {
    int location = wholeEntityRow(entity);
    return Records.entity(
        location >= 0 ? nodes.table(location).row(nodes.row(location)) : foldEntity(entity));
  }

  /** Returns the entity that a relationship leaves. */
  public int from(int relationship) {
    return relationship < topology.relationships()
        ? topology.from(relationship)
        : added(relationship).from();
  }

  /** Returns the entity that a relationship reaches. */
  public int to(int relationship) {
    return relationship < topology.relationships()
        ? topology.to(relationship)
        : added(relationship).to();
  }

  /** Returns a relationship's type. */
  public String relationshipType(int relationship) {
    return relationship < topology.relationships()
        ? topology.relationshipType(relationship)
        : added(relationship).type();
  }

  /** Reads a relationship. */
  public Relationship relationship(int relationship) {
    return Records.relationship(
        entityId(from(relationship)), edgeRow(relationship), entityId(to(relationship)));
  }

  /** Returns what {@link Column#get} does. */
  public @Nullable Object entityValue(int entity, ColumnSlot column) {
    ColumnFile file = column.read();
    TouchedEntity touched = delta.rewrittenEntity(entity);
    if (touched == null) {
      return file != null
          ? file.get(entity)
          : column.values().read(entityText(entity, NodeColumn.METADATA));
    }
    long stamp = delta.stamp(touched, moment);
    Object known = touched.recall(stamp, column);
    return Touched.UNKNOWN.equals(known)
        ? readValue(touched, stamp, column, foldEntity(entity).metadata())
        : known;
  }

  /** The same for a relationship. */
  public @Nullable Object relationshipValue(int relationship, ColumnSlot column) {
    ColumnFile file = column.read();
    TouchedEdge touched = delta.rewrittenEdge(relationship);
    if (touched == null) {
      return file != null && !mayBeDetached(relationship)
          ? file.get(relationship)
          : column.values().read(edgeRow(relationship).metadata());
    }
    long stamp = delta.stamp(touched, moment);
    Object known = touched.recall(stamp, column);
    return Touched.UNKNOWN.equals(known)
        ? readValue(touched, stamp, column, edgeRow(relationship).metadata())
        : known;
  }

  boolean exists(int entity) {
    TouchedEntity touched = delta.entityInDoubt(entity, horizon);
    return touched == null ? entity < topology.entities() : typeOf(touched) != null;
  }

  /** Returns the type of an entity in doubt, or null if it does not exist. */
  @Nullable String typeOf(TouchedEntity entity) {
    long stamp = delta.stamp(entity, moment);
    Object type = entity.recall(stamp, EXISTENCE);
    if (Touched.UNKNOWN.equals(type)) {
      EntityKey key = entity.key();
      type = layers.typeOf(key.high(), key.low());
      delta.keepAlways(entity, stamp, EXISTENCE, type);
    }
    return (String) type;
  }

  /**
   * Returns whether one of the index's relationships is still there, given its ends in any order.
   */
  boolean isCurrent(int relationship, int end, int otherEnd) {
    boolean detached =
        horizon.anyDetached() && (delta.mayBeDetached(end) || delta.mayBeDetached(otherEnd));
    if (!detached && !delta.mayBeInDoubt(relationship)) {
      return true;
    }
    TouchedEdge touched = delta.edge(relationship);
    return touched != null
        ? isCurrent(touched)
        : !detached || layers.hasEdge(identity(relationship));
  }

  boolean isCurrent(TouchedEdge edge) {
    long stamp = delta.stamp(edge, moment);
    Object current = edge.recall(stamp, EXISTENCE);
    if (Touched.UNKNOWN.equals(current)) {
      current = layers.hasEdge(identity(edge.place()));
      delta.keepAlways(edge, stamp, EXISTENCE, current);
    }
    return Boolean.TRUE.equals(current);
  }

  EdgeRow edgeRow(int relationship) {
    int location = wholeEdgeRow(relationship);
    return location >= 0
        ? edges.table(location).row(edges.row(location))
        : requireNonNull(layers.edge(identity(relationship)));
  }

  /** Returns the location of a row that is all of a relationship, or a negative number. */
  int wholeEdgeRow(int relationship) {
    return delta.rewrittenEdge(relationship) != null || mayBeDetached(relationship)
        ? -1
        : topology.relationshipLocation(relationship);
  }

  private int wholeEntityRow(int entity) {
    return delta.rewrittenEntity(entity) != null ? -1 : topology.entityLocation(entity);
  }

  private NodeRow foldEntity(int entity) {
    EntityKey key = key(entity);
    return requireNonNull(layers.node(key.high(), key.low()));
  }

  private @Nullable Object readValue(
      Touched record, long stamp, ColumnSlot column, Text properties) {
    Object value = column.values().read(properties);
    boolean worthKeeping =
        value instanceof String text
            ? text.length() <= LONGEST_KEPT_TEXT
            : !(value instanceof Collection || value instanceof Map);
    if (worthKeeping && column.isListed()) {
      delta.keep(record, stamp, column, value);
    }
    return value;
  }

  /** A detach removes the direct write, and leaves what mappings contribute. */
  private boolean mayBeDetached(int relationship) {
    return horizon.anyDetached()
        && (delta.mayBeDetached(from(relationship)) || delta.mayBeDetached(to(relationship)));
  }

  private EntityKey key(int entity) {
    return entity < topology.numbers()
        ? topology.key(entity)
        : requireNonNull(delta.entity(entity)).key();
  }

  private EdgeIdentity identity(int relationship) {
    return relationship < topology.relationships()
        ? topology.identity(relationship)
        : identity(added(relationship));
  }

  private EdgeIdentity identity(TouchedEdge.Place place) {
    return new EdgeIdentity(
        key(place.from()), key(place.to()), Text.of(place.type()), place.idKey());
  }

  private TouchedEdge.Place added(int relationship) {
    return requireNonNull(delta.edge(relationship)).place();
  }
}
