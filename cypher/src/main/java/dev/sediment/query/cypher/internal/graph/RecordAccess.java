package dev.sediment.query.cypher.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Edge;
import dev.sediment.query.cypher.internal.value.Element;
import dev.sediment.query.cypher.internal.value.JavaValues;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.Relationship;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a snapshot's records, for as long as the store has no topology index. A node is just its
 * id.
 */
final class RecordAccess implements GraphAccess {
  private static final int RECENT_ENTITIES = 64;
  private static final int LARGEST_RECENT_BYTES = 8 << 10;
  private static final int MOST_COUNTED_EDGES = 64;
  private static final int READS_BETWEEN_REPORTS = 1024;

  // Nothing is known of the graph, so a planner gets the shape of an ordinary one.
  private static final long NODES = 100_000;
  private static final long NODES_OF_A_TYPE = 20_000;
  private static final long EDGES = 500_000;
  private static final long EDGES_OF_A_TYPE = 100_000;

  private final Snapshot snapshot;
  private final Runnable whileSlow;
  // By the hash of the id. A query tends to read several properties of a node in a row.
  private final @Nullable Entity[] recent = new Entity[RECENT_ENTITIES];

  private int reads;

  RecordAccess(Snapshot snapshot, Runnable whileSlow) {
    this.snapshot = snapshot;
    this.whileSlow = whileSlow;
  }

  @Override
  public Snapshot snapshot() {
    return snapshot;
  }

  @Override
  public <T extends @Nullable Object> T hold(Supplier<T> work) {
    return work.get();
  }

  @Override
  public @Nullable Node find(String id) {
    return snapshot.entity(id).map(this::node).orElse(null);
  }

  @Override
  public Node node(Entity entity) {
    return new RecordNode(remember(entity).id());
  }

  @Override
  public NodeSource nodes(Set<String> types) {
    Iterator<Entity> all =
        snapshot
            .entities(
                types.isEmpty()
                    ? EntityFilter.ALL
                    : EntityFilter.ALL.type(types.toArray(String[]::new)))
            .iterator();
    return () -> all.hasNext() ? node(all.next()) : null;
  }

  @Override
  public Neighbours neighbours(Direction direction, Set<String> types) {
    return new RecordNeighbours(direction, types);
  }

  @Override
  public Function<Element, @Nullable Object> storedProperty(String key) {
    return element -> JavaValues.read(element.properties().get(key));
  }

  @Override
  public NodeIndex newIndex(Account account) {
    Map<Node, Integer> positions = new HashMap<>();
    List<Node> nodes = new ArrayList<>();
    return new NodeIndex() {
      @Override
      public int add(Node node) {
        Integer known = positions.putIfAbsent(node, nodes.size());
        if (known != null) {
          return known;
        }
        account.add(ValueSizes.HASH_ENTRY + 6 * ValueSizes.REFERENCE + node.bytes());
        nodes.add(node);
        return nodes.size() - 1;
      }

      @Override
      public int indexOf(Node node) {
        return positions.getOrDefault(node, -1);
      }

      @Override
      public Node get(int position) {
        return nodes.get(position);
      }

      @Override
      public int size() {
        return nodes.size();
      }
    };
  }

  @Override
  public boolean hasCounts() {
    return false;
  }

  @Override
  public long estimateNodes(Set<String> types) {
    return types.isEmpty() ? NODES : Math.min(NODES, types.size() * NODES_OF_A_TYPE);
  }

  @Override
  public long estimateEdges(Set<String> types) {
    return types.isEmpty() ? EDGES : Math.min(EDGES, types.size() * EDGES_OF_A_TYPE);
  }

  @Override
  public int scale() {
    return -1;
  }

  private void noteRead() {
    if (++reads % READS_BETWEEN_REPORTS == 0) {
      whileSlow.run();
    }
  }

  private Entity remember(Entity entity) {
    noteRead();
    if (entity.properties().utf8().remaining() <= LARGEST_RECENT_BYTES) {
      recent[entity.id().hashCode() & (RECENT_ENTITIES - 1)] = entity;
    }
    return entity;
  }

  private final class RecordNode extends Node {
    private final String id;

    RecordNode(String id) {
      this.id = id;
    }

    @Override
    public String id() {
      return id;
    }

    @Override
    public int idHash() {
      return id.hashCode();
    }

    @Override
    public String type() {
      return entity().type();
    }

    @Override
    public @Nullable String field(Field field) {
      return switch (field) {
        case CLASS -> entity().entityClass();
        case NAME -> entity().name();
        case FILE -> entity().file();
        case SOURCE -> entity().source();
        case CONTENT_HASH -> throw new IllegalArgumentException("The content hash is not a text");
      };
    }

    @Override
    public Entity entity() {
      Entity known = recent[id.hashCode() & (RECENT_ENTITIES - 1)];
      return known != null && known.id().equals(id)
          ? known
          : remember(snapshot.entity(id).orElseThrow());
    }

    @Override
    public long bytes() {
      return 6 * ValueSizes.REFERENCE + ValueSizes.of(id);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof RecordNode that && id.equals(that.id);
    }

    @Override
    public int hashCode() {
      return id.hashCode();
    }
  }

  private final class RecordEdge extends Edge {
    private final Relationship record;

    RecordEdge(Relationship record) {
      this.record = record;
    }

    @Override
    public String type() {
      return record.type();
    }

    @Override
    public Node from() {
      return new RecordNode(record.from());
    }

    @Override
    public Node to() {
      return new RecordNode(record.to());
    }

    @Override
    public Relationship relationship() {
      return record;
    }

    @Override
    public long bytes() {
      return JavaValues.bytes(record);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof RecordEdge that
          && record.to().equals(that.record.to())
          && record.from().equals(that.record.from())
          && type().equals(that.type())
          && Objects.equals(record.givenId(), that.record.givenId());
    }

    @Override
    public int hashCode() {
      return Objects.hash(record.givenId(), record.from(), record.type(), record.to());
    }
  }

  private final class RecordNeighbours implements Neighbours {
    private final Direction direction;
    private final Set<String> types;
    private Iterator<Relationship> rest = Collections.emptyIterator();
    private String near = "";
    private @Nullable String wantedFar;
    private @Nullable Relationship current;

    RecordNeighbours(Direction direction, Set<String> types) {
      this.direction = direction;
      this.types = types;
    }

    @Override
    public void of(Node node) {
      start(node, null, edgesOf(node, direction));
    }

    /** Reads the shorter of the two lists, so that a hub at one end costs nothing. */
    @Override
    public void between(Node node, Node far) {
      Iterator<Relationship> own = edgesOf(node, direction);
      Iterator<Relationship> others = edgesOf(far, Directions.reverse(direction));
      while (own.hasNext() && others.hasNext()) {
        own.next();
        others.next();
      }
      start(
          node,
          far.id(),
          own.hasNext() ? edgesOf(far, Directions.reverse(direction)) : edgesOf(node, direction));
    }

    @Override
    public @Nullable Node next() {
      while (rest.hasNext()) {
        noteRead();
        current = rest.next();
        boolean leaves = current.from().equals(near);
        String far = leaves ? current.to() : current.from();
        if ((leaves || current.to().equals(near)) && (wantedFar == null || wantedFar.equals(far))) {
          return new RecordNode(far);
        }
      }
      return null;
    }

    @Override
    public Edge edge() {
      return new RecordEdge(requireNonNull(current));
    }

    @Override
    public long degree(Node node) {
      noteRead();
      return snapshot.relationshipsOf(node.id(), direction, types).count();
    }

    @Override
    public long estimateDegree(Node node) {
      return snapshot
          .relationshipsOf(node.id(), direction, types)
          .limit(MOST_COUNTED_EDGES)
          .count();
    }

    private void start(Node node, @Nullable String far, Iterator<Relationship> edges) {
      near = node.id();
      wantedFar = far;
      rest = edges;
    }

    private Iterator<Relationship> edgesOf(Node node, Direction way) {
      noteRead();
      return snapshot.relationshipsOf(node.id(), way, types).iterator();
    }
  }
}
