package dev.sediment.query.gremlin.internal.strategy;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.gremlin.internal.structure.RecordField;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.gremlin.internal.structure.Values;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;

/**
 * An index lookup that finds every element that satisfies some equalities, and possibly other
 * elements too.
 *
 * @param keys the keys that it uses
 * @param candidates starts the search
 */
record Lookup(List<String> keys, Supplier<Iterator<? extends Element>> candidates) {
  private static final String ID = T.id.getAccessor();
  private static final String LABEL = T.label.getAccessor();

  static Optional<Lookup> ofVertices(StoredGraph graph, Equalities equalities) {
    return by(ID, equalities, ids -> graph.vertices(ids.toArray()))
        .or(() -> byIndexes(graph, equalities));
  }

  static Optional<Lookup> ofEdges(StoredGraph graph, Equalities equalities) {
    return by(ID, equalities, ids -> graph.edges(ids.toArray()))
        .or(() -> by(LABEL, equalities, types -> graph.edgesOfTypes(Set.copyOf(types))));
  }

  /** To the graph and the store an empty list means all, but here it means none. */
  private static Optional<Lookup> by(
      String key, Equalities equalities, Function<List<String>, Iterator<? extends Element>> find) {
    return equalities
        .texts(key)
        .map(
            texts ->
                new Lookup(
                    List.of(key),
                    () -> texts.isEmpty() ? Collections.emptyIterator() : find.apply(texts)));
  }

  private static Optional<Lookup> byIndexes(StoredGraph graph, Equalities equalities) {
    List<String> keys = new ArrayList<>();
    EntityFilter filter = EntityFilter.ALL;
    RecordField field = null;
    for (Map.Entry<String, List<Object>> equality : equalities.anyOf().entrySet()) {
      String key = equality.getKey();
      Optional<RecordField> named = RecordField.named(key);
      if (key.equals(LABEL)) {
        filter = filter.type(texts(equality.getValue()));
        keys.add(key);
      } else if (named.isPresent()) {
        // The order of the constants puts the name, which narrows the most, first.
        field = field == null || named.get().compareTo(field) < 0 ? named.get() : field;
      } else if (graph.snapshot().indexedProperties().contains(key)) {
        filter = filter.property(key, equality.getValue().toArray());
        keys.add(key);
      }
    }
    EntityFilter common = filter;
    if (field != null) {
      RecordField chosen = field;
      List<Object> values = requireNonNull(equalities.anyOf().get(field.key()));
      keys.add(field.key());
      return Optional.of(
          new Lookup(
              keys, () -> graph.verticesOf(byField(graph.snapshot(), common, chosen, values))));
    }
    if (keys.isEmpty() || keys.equals(List.of(LABEL))) {
      return by(LABEL, equalities, types -> graph.verticesOfTypes(Set.copyOf(types)));
    }
    return Optional.of(
        new Lookup(keys, () -> graph.verticesOf(graph.snapshot().entities(common).iterator())));
  }

  /** Finds those whose field matches, then the others whose property of that name does. */
  private static Iterator<Entity> byField(
      Snapshot snapshot, EntityFilter common, RecordField field, List<Object> values) {
    EntityFilter inField = field.require(common, texts(values));
    EntityFilter inProperty = common.property(field.key(), values.toArray());
    List<Supplier<Iterator<Entity>>> searches =
        List.of(
            () -> snapshot.entities(inField).iterator(),
            () ->
                IteratorUtils.filter(
                    snapshot.entities(inProperty).iterator(), entity -> !inField.matches(entity)));
    return IteratorUtils.flatMap(searches.iterator(), Supplier::get);
  }

  private static String[] texts(List<Object> values) {
    return Values.texts(values.stream()).toArray(String[]::new);
  }
}
