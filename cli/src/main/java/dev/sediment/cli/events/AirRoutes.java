package dev.sediment.cli.events;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.io.gryo.GryoMapper;
import org.apache.tinkerpop.gremlin.structure.io.gryo.GryoReader;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerFactory;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;
import org.apache.tinkerpop.shaded.kryo.serializers.JavaSerializer;

/** The sample: Kelvin R. Lawrence's graph of air routes, which TinkerPop ships, as events. */
public final class AirRoutes implements EventSource {
  /** The properties to keep, in the order of the original's columns. */
  private static final List<String> PROPERTIES =
      List.of(
          "code", "icao", "desc", "region", "runways", "longest", "elev", "country", "city", "lat",
          "lon", "author", "date", "dist");

  /** Creates one. It loads the graph each time it is read. */
  public AirRoutes() {}

  @Override
  public long read(Receiver receiver) throws IOException {
    long events = 0;
    try (TinkerGraph graph = load()) {
      for (Vertex vertex : inOrder(graph.vertices())) {
        receiver.accept(new Change.UpsertEntity(entity(vertex)), ++events);
      }
      for (Edge edge : inOrder(graph.edges())) {
        receiver.accept(new Change.UpsertRelationship(relationship(edge)), ++events);
      }
    }
    return events;
  }

  private static TinkerGraph load() throws IOException {
    // Kryo's own serializer for AtomicLong would need --add-opens.
    GryoMapper mapper =
        GryoMapper.build().addCustom(AtomicLong.class, new JavaSerializer()).create();
    TinkerGraph graph = TinkerGraph.open();
    try (InputStream in =
        requireNonNull(TinkerFactory.class.getResourceAsStream("air-routes.kryo"))) {
      GryoReader.build().mapper(mapper).create().readGraph(new BufferedInputStream(in), graph);
    }
    return graph;
  }

  private static <E extends Element> List<E> inOrder(Iterator<E> elements) {
    List<E> list = new ArrayList<>();
    elements.forEachRemaining(list::add);
    list.sort(Comparator.comparingLong(element -> Long.parseLong(element.id().toString())));
    return list;
  }

  private static Entity entity(Vertex vertex) {
    return Entity.of(id(vertex), vertex.label())
        .withClass(vertex.label().equals("version") ? "Meta" : "Place")
        .withName(vertex.value("code"))
        .withSource("air-routes")
        .withProperties(properties(vertex));
  }

  private static Relationship relationship(Edge edge) {
    return Relationship.of(id(edge.outVertex()), edge.label(), id(edge.inVertex()))
        .withProperties(properties(edge));
  }

  private static String id(Vertex vertex) {
    return vertex.label() + ":" + vertex.<String>value("code");
  }

  private static PropertyMap properties(Element element) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (String name : PROPERTIES) {
      element.property(name).ifPresent(value -> values.put(name, value));
    }
    return PropertyMap.of(values);
  }
}
