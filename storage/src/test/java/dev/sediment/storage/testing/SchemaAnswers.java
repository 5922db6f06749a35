package dev.sediment.storage.testing;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.DanglingRelationship;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.GraphSchema.EntityType;
import dev.sediment.storage.model.GraphSchema.JsonType;
import dev.sediment.storage.model.GraphSchema.RelationshipType;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds a snapshot's schema and its dangling relationships against the model. */
final class SchemaAnswers {
  private SchemaAnswers() {}

  static void assertAnswersOf(Snapshot graph, Model model) {
    assertThat(graph.schema()).isEqualTo(schema(model, true));
    assertThat(graph.schema(false, bytes -> {})).isEqualTo(schema(model, false));
    assertThat(counted(graph.dangling(Set.of()))).isEqualTo(counted(dangling(model)));
    assertThat(counted(graph.dangling(Set.of("a"))))
        .isEqualTo(counted(dangling(model).filter(edge -> edge.type().equals("a"))));
  }

  private static GraphSchema schema(Model model, boolean withProperties) {
    Map<String, Entity> entities = model.entities();
    Map<String, List<Entity>> byType = entities.values().stream().collect(groupingBy(Entity::type));
    Map<List<String>, List<Relationship>> byLink =
        model.visible().stream()
            .collect(
                groupingBy(
                    edge ->
                        List.of(
                            edge.type(),
                            entities.get(edge.from()).type(),
                            entities.get(edge.to()).type())));
    return new GraphSchema(
        byType.entrySet().stream()
            .map(
                each ->
                    new EntityType(
                        each.getKey(),
                        each.getValue().size(),
                        withProperties
                            ? types(each.getValue().stream().map(Entity::properties))
                            : Map.of()))
            .sorted(Comparator.comparing(EntityType::type))
            .toList(),
        byLink.entrySet().stream()
            .map(
                each ->
                    new RelationshipType(
                        each.getKey().get(0),
                        each.getKey().get(1),
                        each.getKey().get(2),
                        each.getValue().size(),
                        withProperties
                            ? types(each.getValue().stream().map(Relationship::properties))
                            : Map.of()))
            .sorted(
                Comparator.comparing(RelationshipType::type)
                    .thenComparing(RelationshipType::from)
                    .thenComparing(RelationshipType::to))
            .toList());
  }

  private static Map<String, Set<JsonType>> types(Stream<PropertyMap> records) {
    Map<String, Set<JsonType>> types = new HashMap<>();
    records
        .flatMap(properties -> properties.toMap().entrySet().stream())
        .forEach(
            member ->
                types
                    .computeIfAbsent(member.getKey(), name -> new HashSet<>())
                    .add(type(member.getValue())));
    return types;
  }

  private static JsonType type(Object value) {
    if (value == null) {
      return JsonType.NULL;
    } else if (value instanceof String) {
      return JsonType.STRING;
    } else if (value instanceof Number) {
      return JsonType.NUMBER;
    } else if (value instanceof Boolean) {
      return JsonType.BOOLEAN;
    }
    return value instanceof List ? JsonType.ARRAY : JsonType.OBJECT;
  }

  private static Stream<DanglingRelationship> dangling(Model model) {
    return model.kept().values().stream()
        .map(
            edge ->
                new DanglingRelationship(
                    edge.givenId(),
                    model.entities().containsKey(edge.from()) ? edge.from() : null,
                    edge.type(),
                    model.entities().containsKey(edge.to()) ? edge.to() : null,
                    edge.source(),
                    edge.properties()))
        .filter(edge -> edge.from() == null || edge.to() == null);
  }

  /** Two dangling relationships can look alike. */
  private static Map<DanglingRelationship, Long> counted(Stream<DanglingRelationship> found) {
    return found.collect(groupingBy(edge -> edge, Collectors.counting()));
  }
}
