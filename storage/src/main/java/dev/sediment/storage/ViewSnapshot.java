package dev.sediment.storage;

import dev.sediment.storage.internal.engine.View;
import dev.sediment.storage.internal.indexed.GraphIndex;
import dev.sediment.storage.internal.indexed.IndexedGraph;
import dev.sediment.storage.internal.indexed.IndexedHop;
import dev.sediment.storage.internal.indexer.Indexer;
import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.ledger.LedgerEntry;
import dev.sediment.storage.internal.read.Cursor;
import dev.sediment.storage.internal.read.GraphReader;
import dev.sediment.storage.internal.read.SchemaScan;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import dev.sediment.storage.model.Relationship;
import dev.sediment.storage.model.RetainedMemory;
import dev.sediment.storage.numbered.NumberedGraph;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A {@link Snapshot} of one {@link View}. */
final class ViewSnapshot implements Snapshot {
  private final View view;
  private final GraphReader graph;
  private final SnapshotHold hold;
  private final SnapshotIndexes indexes;
  private @Nullable GuardedGraph numbered;

  /** Takes over the caller's hold on the view's runs. */
  ViewSnapshot(View view, Indexer indexer) {
    this.view = view;
    this.graph = view.graph();
    this.indexes = new SnapshotIndexes(view, indexer);
    this.hold = new SnapshotHold(view.runs(), indexes::release);
  }

  @Override
  public Optional<Entity> entity(String id) {
    EntityKey key = Blake3.key(id);
    return Optional.ofNullable(hold.read(() -> graph.entity(key.high(), key.low())));
  }

  @Override
  public Optional<Relationship> relationship(String id) {
    return hold.read(() -> Optional.ofNullable(graph.relationship(id)));
  }

  @Override
  public Stream<Entity> entities(EntityFilter filter) {
    return stream(hold.read(() -> graph.entities(filter)));
  }

  @Override
  public Stream<Relationship> relationships(Set<String> types, Set<String> sources) {
    return stream(hold.read(() -> graph.relationships(types, sources)));
  }

  @Override
  public Stream<Relationship> relationshipsOf(
      String entityId, Direction direction, Set<String> types) {
    return stream(hold.read(() -> hop(entityId, direction, types)));
  }

  @Override
  public Stream<DanglingRelationship> dangling(Set<String> types) {
    return stream(hold.read(() -> graph.dangling(types)));
  }

  @Override
  public Walker walker(Direction direction, Set<String> types) {
    return hold.read(() -> new ViewWalker(graph, hold, direction, types));
  }

  @Override
  public Optional<NumberedGraph> numbered() {
    return guarded(hold.read(indexes::forQuery));
  }

  @Override
  public Optional<NumberedGraph> stableNumbered() {
    return guarded(hold.read(indexes::forOrderedQuery));
  }

  @Override
  public long entityCount() {
    return hold.read(graph::entityCount);
  }

  @Override
  public Counts counts() {
    return hold.read(graph::counts);
  }

  @Override
  public GraphSchema schema(boolean withProperties, LongConsumer memory) {
    NumberedGraph indexed = withProperties ? null : numbered().orElse(null);
    return indexed != null
        ? indexed.hold(() -> new SchemaScan(memory).withoutProperties(indexed))
        : hold.read(() -> graph.schema(withProperties, memory));
  }

  @Override
  public Map<Partition, Position> positions() {
    return hold.read(view::positions);
  }

  @Override
  public Map<Partition, Position> durablePositions() {
    return hold.read(view.runs().manifest()::positions);
  }

  @Override
  public OptionalInt partitionOfKey(String topic, String key) {
    EntityKey entry = Blake3.key(LedgerEntry.id(topic, key));
    return hold.read(() -> LedgerEntry.read(graph.ledger(), entry)).partition();
  }

  @Override
  public Set<String> indexedProperties() {
    return hold.read(graph::indexedProperties);
  }

  @Override
  public boolean mayHaveTextProperty(String name) {
    return hold.read(() -> graph.mayHaveTextProperty(name));
  }

  @Override
  public List<RetainedMemory> retainedMemory() {
    return hold.isClosed() ? List.of() : view.retainedMemory();
  }

  @Override
  public void close() {
    hold.close();
  }

  private Cursor<Relationship> hop(String entityId, Direction direction, Set<String> types) {
    IndexedGraph indexed = indexes.forHop();
    EntityKey key = Blake3.key(entityId);
    // The layers skip all that a detach has removed at once, and the index only one by one.
    if (indexed == null || graph.isDetached(key)) {
      return graph.relationshipsOf(entityId, key, direction, types);
    }
    GraphIndex index = indexed.index();
    IndexedHop hop =
        index.readTopology(() -> new IndexedHop(indexed, entityId, key, direction, types));
    Supplier<@Nullable Relationship> next = hop::next;
    return () -> index.readTopology(next);
  }

  private synchronized Optional<NumberedGraph> guarded(@Nullable IndexedGraph indexed) {
    if (indexed == null) {
      return Optional.empty();
    }
    if (numbered == null || !numbered.reads(indexed)) {
      numbered = new GuardedGraph(indexed, hold);
    }
    return Optional.of(numbered);
  }

  private <T> Stream<T> stream(Cursor<T> cursor) {
    Supplier<@Nullable T> next = cursor::next;
    Spliterator<T> items =
        new Spliterators.AbstractSpliterator<>(
            Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
          @Override
          public boolean tryAdvance(Consumer<? super T> action) {
            T item = hold.step(next);
            if (item != null) {
              action.accept(item);
            }
            return item != null;
          }
        };
    return StreamSupport.stream(items, false);
  }
}
