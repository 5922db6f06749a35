package dev.sediment.storage.internal.read;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.io.MemoryFaults;
import dev.sediment.storage.internal.layer.Detaches;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeRow;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeColumn;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.Relationship;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads the graph from a fixed list of layers. Thread-safe. The caller keeps the layers' files
 * mapped during each call, including the calls to a {@link Cursor} that it returns.
 */
public final class GraphReader {
  private static final long KEPT_SCHEMA_BYTES = 1 << 20;

  // The layers with direct writes.
  private final Layer[] layers;
  private final @Nullable Contributions contributions;
  private final List<Layer> all;
  private final MappingOrder order;
  private final LongAdder deadRowsRead;
  private final Set<String> indexedProperties;
  // Threads that race to count each do the work; none waits for another, or shares its interrupt.
  private volatile long entityCount = -1;
  private volatile @Nullable Counts counts;
  private volatile @Nullable GraphSchema schema;

  /**
   * Reads layers that are given newest first, and counts the dead rows of runs that its hops pass.
   */
  public GraphReader(
      List<Layer> layers,
      Set<String> indexedProperties,
      MappingOrder order,
      LongAdder deadRowsRead) {
    this.deadRowsRead = deadRowsRead;
    this.all = layers;
    this.order = order;
    this.layers = Layer.select(layers, layer -> layer);
    Layer[] contributed = Layer.select(layers, Layer::contributions);
    this.contributions = contributed.length == 0 ? null : new Contributions(contributed, order);
    this.indexedProperties = indexedProperties;
  }

  /** Returns the properties that have an index. */
  public Set<String> indexedProperties() {
    return indexedProperties;
  }

  /** Returns its layers, newest first. */
  public List<Layer> layers() {
    return all;
  }

  /** Returns the order in which it merges contributions. */
  public MappingOrder order() {
    return order;
  }

  /** Returns the layers of the ledger. */
  public Layer[] ledger() {
    return Layer.select(all, Layer::ledger);
  }

  /** Returns whether an entity exists. */
  public boolean exists(long high, long low) {
    return new NodeVersions(layers, high, low).findLive() || !partsOf(high, low).isEmpty();
  }

  /** Finds an entity. */
  public @Nullable Entity entity(long high, long low) {
    NodeRow node = node(high, low);
    return node == null ? null : Records.entity(node);
  }

  /** Finds an entity, as a whole row. */
  public @Nullable NodeRow node(long high, long low) {
    if (layers.length > 1) {
      layers[layers.length - 1].locate(high); // Arrives while the newer layers are being asked.
    }
    NodeVersions versions = new NodeVersions(layers, high, low).forWholeRows();
    return Contributions.entity(
        versions.findLive() ? versions.fold(FoldScope.ALL) : null, partsOf(high, low));
  }

  /** Returns the type of an entity, if it exists, without folding it. */
  public @Nullable String typeOf(long high, long low) {
    NodeVersions versions = new NodeVersions(layers, high, low);
    if (versions.findLive()) {
      return CommonTexts.decode(versions.table().text(versions.row(), NodeColumn.TYPE));
    }
    List<Part> parts = partsOf(high, low);
    return parts.isEmpty() ? null : CommonTexts.decode(Contributions.type(parts));
  }

  /** Finds a visible relationship by its given or derived id. */
  public @Nullable Relationship relationship(String id) {
    EdgeRow edge = edge(EdgeIdentity.ofId(id));
    return edge == null ? null : visible(edge);
  }

  /** Finds a relationship as a whole row, even if it dangles. */
  public @Nullable EdgeRow edge(EdgeIdentity identity) {
    EdgeVersions versions = new EdgeVersions(layers, identity);
    return Contributions.edge(
        versions.findAttached() ? versions.fold(FoldScope.ALL) : null,
        contributions == null ? List.of() : contributions.liveOfEdge(identity));
  }

  /** Returns whether a relationship exists with just these ends and this type, dangling or not. */
  public boolean hasEdge(EdgeIdentity identity) {
    EdgeVersions versions = new EdgeVersions(layers, identity);
    if (versions.findAttached()) {
      return !identity.hasId() || versions.table().identity(versions.row()).equals(identity);
    }
    List<Part> parts = contributions == null ? List.of() : contributions.liveOfEdge(identity);
    return !parts.isEmpty() && Contributions.place(parts.get(0)).equals(identity);
  }

  /** Returns whether any layer has contributions. */
  public boolean hasContributions() {
    return contributions != null;
  }

  /** Returns the ends and types that the parts of a relationship give it, withdrawn ones too. */
  public List<EdgeIdentity> placesOfParts(EdgeIdentity identity) {
    return contributions == null
        ? List.of()
        : contributions.ofEdge(identity).stream()
            .filter(part -> part.table() != null)
            .map(Contributions::place)
            .toList();
  }

  /** Starts a scan of all entities. */
  public NodeScan nodes() {
    return new NodeScan(layers, contributions);
  }

  /** Returns the entities that match. */
  public Cursor<Entity> entities(EntityFilter filter) {
    NodeScan scan = FilterPlan.scan(layers, contributions, filter, indexedProperties);
    return () -> {
      while (scan.next()) {
        Entity entity = Records.entity(scan.fold());
        if (filter.matches(entity)) {
          return entity;
        }
      }
      return null;
    };
  }

  /** Returns whether any version of any entity gives a top-level property a text. */
  public boolean mayHaveTextProperty(String name) {
    for (Layer layer : all) {
      for (Layer part : List.of(layer, layer.contributions())) {
        for (NodeTable table : part.nodes()) {
          if (table.hasProperty(name, /* textOnly= */ true)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Returns the visible relationships of these types and sources; an empty set allows any. */
  public Cursor<Relationship> relationships(Set<String> types, Set<String> sources) {
    Set<Text> sourceTexts = texts(sources);
    EdgeScan scan = new EdgeScan(layers, contributions, texts(types), sourceTexts, deadRowsRead);
    return () -> {
      while (scan.next()) {
        EdgeRow edge = scan.fold();
        if (sources.isEmpty()
            || (!edge.source().isEmpty() && sourceTexts.contains(edge.source()))) {
          Relationship relationship = visible(edge);
          if (relationship != null) {
            return relationship;
          }
        }
      }
      return null;
    };
  }

  /** Returns the dangling relationships of these types; an empty set allows any. */
  public Cursor<DanglingRelationship> dangling(Set<String> types) {
    EdgeScan scan = edges(types);
    return () -> {
      while (scan.next()) {
        EntityKey from = scan.from();
        if (!exists(from.high(), from.low()) || !exists(scan.farHigh(), scan.farLow())) {
          return Records.dangling(
              idOf(from.high(), from.low()), scan.fold(), idOf(scan.farHigh(), scan.farLow()));
        }
      }
      return null;
    };
  }

  /** Returns the visible relationships of one entity. */
  public Cursor<Relationship> relationshipsOf(
      String id, EntityKey key, Direction direction, Set<String> types) {
    lookahead().relationships(new long[] {key.high(), key.low()}, 0, 2, direction);
    return new Hop(this, id, key, edges(types).at(key.high(), key.low(), direction));
  }

  /** Returns whether an entity has been detached since the last flush. */
  public boolean isDetached(EntityKey key) {
    for (Layer layer : layers) {
      Detaches marks = layer.detaches();
      if (marks != null && marks.rowsBefore(key.high(), key.low()) != Detaches.NEVER) {
        return true;
      }
    }
    return false;
  }

  /** Returns what finds up to this many entities at a time. */
  public NodeGroup nodeGroup(int capacity) {
    return new NodeGroup(layers, contributions, capacity);
  }

  /** Returns what prepares for the scans of several entities' relationships. */
  public Lookahead lookahead() {
    return new Lookahead(layers, contributions);
  }

  /** Starts a scan of the relationships of these types, dangling ones too. */
  public EdgeScan edges(Set<String> types) {
    return new EdgeScan(layers, contributions, texts(types), Set.of(), deadRowsRead);
  }

  /** Returns the relationship of a whole row, or null if it dangles. */
  public @Nullable Relationship visible(EdgeRow edge) {
    String from = idOf(edge.from().high(), edge.from().low());
    String to = from == null ? null : idOf(edge.to().high(), edge.to().low());
    return from == null || to == null ? null : Records.relationship(from, edge, to);
  }

  /** Counts the entities, once. */
  public long entityCount() {
    long count = entityCount;
    if (count < 0) {
      count = 0;
      for (NodeScan scan = nodes(); scan.next(); ) {
        count++;
      }
      MemoryFaults.raise();
      entityCount = count;
    }
    return count;
  }

  /** Counts everything, once. */
  public Counts counts() {
    Counts known = counts;
    if (known != null) {
      return known;
    }
    long all = 0;
    long visible = 0;
    EntityKey from = null;
    boolean fromExists = false;
    for (EdgeScan scan = edges(Set.of()); scan.next(); all++) {
      if (!scan.from().equals(from)) {
        from = scan.from();
        fromExists = exists(from.high(), from.low());
      }
      visible += fromExists && exists(scan.farHigh(), scan.farLow()) ? 1 : 0;
    }
    Counts counted = new Counts(entityCount(), visible, all - visible);
    MemoryFaults.raise();
    counts = counted;
    return counted;
  }

  /** Finds the schema, and reports the heap that this holds. A small one is found only once. */
  public GraphSchema schema(boolean withProperties, LongConsumer memory) {
    GraphSchema known = schema;
    if (known != null && withProperties) {
      return known;
    }
    SchemaScan scan = new SchemaScan(memory);
    GraphSchema found = scan.fromRecords(this, withProperties);
    MemoryFaults.raise();
    if (withProperties && scan.held() <= KEPT_SCHEMA_BYTES) {
      schema = found;
    }
    return found;
  }

  /** Returns the id of an entity, if it exists. */
  public @Nullable String idOf(long high, long low) {
    NodeVersions versions = new NodeVersions(layers, high, low);
    if (versions.findLive()) {
      return versions.id();
    }
    List<Part> parts = partsOf(high, low);
    return parts.isEmpty()
        ? null
        : ((NodeTable) requireNonNull(parts.get(0).table()))
            .text(parts.get(0).row(), NodeColumn.ID)
            .toString();
  }

  private List<Part> partsOf(long high, long low) {
    return contributions == null ? List.of() : contributions.liveOfEntity(high, low);
  }

  private static Set<Text> texts(Set<String> values) {
    return values.isEmpty() ? Set.of() : values.stream().map(Text::of).collect(Collectors.toSet());
  }
}
