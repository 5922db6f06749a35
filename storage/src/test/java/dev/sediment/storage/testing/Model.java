package dev.sediment.storage.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.Snapshot;
import dev.sediment.storage.Walker;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.model.Direction;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityFilter;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The graph as two maps: what every store must agree with. Immutable. */
public record Model(Map<String, Entity> entities, Map<String, Relationship> kept) {
  public static final Model EMPTY = new Model(Map.of(), Map.of());

  public Model apply(List<Change> changes) {
    Model next = new Model(new HashMap<>(entities), new HashMap<>(kept));
    changes.forEach(next::apply);
    return next;
  }

  private void apply(Change change) {
    if (change instanceof Change.UpsertEntity upsert) {
      entities.put(upsert.entity().id(), upsert.entity());
    } else if (change instanceof Change.PatchEntity patch) {
      entities.put(patch.entity().id(), patched(patch.entity(), patch.cleared()));
    } else if (change instanceof Change.DeleteEntity delete) {
      entities.remove(delete.id());
    } else if (change instanceof Change.DetachEntity detach) {
      entities.remove(detach.id());
      kept.values()
          .removeIf(edge -> edge.from().equals(detach.id()) || edge.to().equals(detach.id()));
    } else if (change instanceof Change.UpsertRelationship upsert) {
      kept.put(upsert.relationship().id(), upsert.relationship());
    } else if (change instanceof Change.PatchRelationship patch) {
      Relationship edge = patch.relationship();
      Relationship old = kept.getOrDefault(edge.id(), Relationship.of("-", "-", "-"));
      String source = field(edge.source(), old.source(), patch.cleared().contains(Field.SOURCE));
      kept.put(
          edge.id(),
          edge.withSource(source).withProperties(merge(old.properties(), edge.properties())));
    } else {
      kept.remove(((Change.DeleteRelationship) change).id());
    }
  }

  private Entity patched(Entity patch, Set<Field> cleared) {
    Entity old = entities.getOrDefault(patch.id(), Entity.of("-", "-"));
    boolean setsHash = patch.contentHash() != 0 || cleared.contains(Field.CONTENT_HASH);
    return new Entity(
        patch.id(),
        patch.type(),
        field(patch.entityClass(), old.entityClass(), cleared.contains(Field.CLASS)),
        field(patch.name(), old.name(), cleared.contains(Field.NAME)),
        field(patch.file(), old.file(), cleared.contains(Field.FILE)),
        field(patch.source(), old.source(), cleared.contains(Field.SOURCE)),
        setsHash ? patch.contentHash() : old.contentHash(),
        merge(old.properties(), patch.properties()));
  }

  private static String field(String value, String old, boolean cleared) {
    return value != null || cleared ? value : old;
  }

  private static PropertyMap merge(PropertyMap old, PropertyMap patch) {
    Map<String, Object> merged = old.toMap();
    patch.toMap().forEach((name, value) -> merged.compute(name, (key, previous) -> value));
    return PropertyMap.of(merged);
  }

  public List<Relationship> visible() {
    return kept.values().stream()
        .filter(edge -> entities.containsKey(edge.from()) && entities.containsKey(edge.to()))
        .toList();
  }

  /** Compares the whole graph, through scans and counts. */
  public void assertContentOf(Snapshot graph) {
    sameEntities("all entities", graph.entities(), entity -> true);
    sameRelationships("all relationships", graph.relationships(), edge -> true);
    int visible = visible().size();
    assertThat(graph.counts())
        .isEqualTo(new Counts(entities.size(), visible, kept.size() - visible));
  }

  /** Compares the answer of every method of a snapshot. */
  public void assertEveryAnswerOf(Snapshot graph) {
    assertContentOf(graph);
    assertThat(graph.entityCount()).isEqualTo(entities.size());
    assertThat(graph.relationshipCount()).isEqualTo(visible().size());
    SchemaAnswers.assertAnswersOf(graph, this);
    assertFilters(graph);
    Map<String, Relationship> visible =
        visible().stream().collect(Collectors.toMap(Relationship::id, edge -> edge));
    List<String> ids = new ArrayList<>(RandomChanges.GIVEN_IDS);
    ids.addAll(kept.keySet());
    RandomChanges.IDS.forEach(id -> ids.add(Relationship.of("e1", "a", id).id()));
    for (String id : ids) {
      assertThat(graph.relationship(id).orElse(null)).isEqualTo(visible.get(id));
    }
    for (String id : RandomChanges.IDS) {
      assertThat(graph.entity(id).orElse(null)).isEqualTo(entities.get(id));
      sameRelationships("out of " + id, graph.outgoing(id), edge -> edge.from().equals(id));
      sameRelationships("into " + id, graph.incoming(id), edge -> edge.to().equals(id));
      sameRelationships(
          "around " + id,
          graph.relationshipsOf(id, Direction.BOTH, Set.of("a", "b")),
          edge -> edge.type().length() == 1 && (edge.from().equals(id) || edge.to().equals(id)));
      assertWalker(graph.walker(Direction.BOTH, Set.of()), id);
    }
  }

  private void assertFilters(Snapshot graph) {
    for (String type : RandomChanges.TYPES) {
      sameEntities(
          "type " + type, graph.entitiesByType(type), entity -> entity.type().equals(type));
      sameRelationships(
          "type and source",
          graph.relationships(Set.of(type), Set.of("x", "y")),
          edge ->
              edge.type().equals(type) && ("x".equals(edge.source()) || "y".equals(edge.source())));
    }
    for (String text : RandomChanges.TEXTS) {
      sameEntities(
          "class", graph.entitiesByClass(text), entity -> text.equals(entity.entityClass()));
      sameEntities("source", graph.entitiesBySource(text), entity -> text.equals(entity.source()));
      sameEntities("file", graph.entitiesByFile(text), entity -> text.equals(entity.file()));
      sameEntities(
          "name and type",
          graph.entities(EntityFilter.ALL.type("a").name(text, "x")),
          entity ->
              entity.type().equals("a")
                  && (text.equals(entity.name()) || "x".equals(entity.name())));
      sameRelationships(
          "source", graph.relationshipsBySource(text), edge -> text.equals(edge.source()));
    }
    for (String name : RandomChanges.PROPERTIES) {
      if (entities.values().stream()
          .anyMatch(entity -> entity.properties().get(name) instanceof String)) {
        assertThat(graph.mayHaveTextProperty(name)).as("a text under %s", name).isTrue();
      }
      for (Object value : RandomChanges.VALUES) {
        sameEntities(
            name + " = " + value,
            graph.entitiesByProperty(name, value),
            entity -> equalValues(value, entity.properties().toMap().get(name)));
      }
    }
  }

  private void assertWalker(Walker walker, String id) {
    EntityKey key = walker.key(id);
    assertThat(walker.exists(key.high(), key.low())).isEqualTo(entities.containsKey(id));
    EntityKey other = walker.key("e1");
    long[] group = {0, other.high(), other.low(), key.high(), key.low()};
    assertThat(walker.existing(group, 1, 2))
        .isEqualTo((entities.containsKey("e1") ? 1 : 0) | (entities.containsKey(id) ? 2 : 0));
    walker.prepareNeighbours(group, 1, 2);
    assertThat(walker.entity(key.high(), key.low()).orElse(null)).isEqualTo(entities.get(id));
    List<EntityKey> found = new ArrayList<>();
    walker.forEachNeighbour(
        key.high(), key.low(), (high, low) -> found.add(new EntityKey(high, low)));
    List<String> expected =
        kept.values().stream()
            .filter(edge -> edge.from().equals(id) || edge.to().equals(id))
            .map(edge -> edge.from().equals(id) ? edge.to() : edge.from())
            .toList();
    same(
        "neighbours of " + id,
        found.stream(),
        expected.stream().map(walker::key),
        EntityKey::toString);
    Optional<Relationship> step = walker.step(key, walker.key("e1"));
    assertThat(step.isPresent())
        .isEqualTo(
            expected.contains("e1") && entities.containsKey(id) && entities.containsKey("e1"));
    step.ifPresent(edge -> assertThat(edge).isEqualTo(kept.get(edge.id())));
  }

  private static boolean equalValues(Object wanted, Object actual) {
    return (wanted instanceof Number && actual instanceof Number)
        ? new BigDecimal(wanted.toString()).compareTo(new BigDecimal(actual.toString())) == 0
        : wanted.equals(actual);
  }

  private void sameEntities(String what, Stream<Entity> found, Predicate<Entity> wanted) {
    same(what, found, entities.values().stream().filter(wanted), Entity::id);
  }

  private void sameRelationships(
      String what, Stream<Relationship> found, Predicate<Relationship> wanted) {
    same(what, found, visible().stream().filter(wanted), Relationship::id);
  }

  private static <T> void same(
      String what, Stream<T> found, Stream<T> expected, Function<T, String> id) {
    Comparator<T> order = Comparator.comparing(id);
    assertThat(found.sorted(order).toList())
        .as("%s", what)
        .isEqualTo(expected.sorted(order).toList());
  }
}
