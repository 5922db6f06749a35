package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.Messages;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks a GraphML document once, and holds only its keys and the elements that are open. */
final class GraphMlParser {
  /** Where the editions of yEd keep the text that they draw. */
  private static final Set<String> DRAWN_LABELS =
      Set.of("NodeLabel", "EdgeLabel", "Label", "Label.Text");

  /** Takes each node and edge when its end tag has been read. */
  interface Visitor {
    void accept(GraphMlElement element) throws IOException;
  }

  private final XmlCursor xml;
  private final TextFile file;
  private final Visitor visitor;
  private final Map<String, GraphMlKey> nodeKeys = new LinkedHashMap<>();
  private final Map<String, GraphMlKey> edgeKeys = new LinkedHashMap<>();
  private boolean hadElement;

  GraphMlParser(XmlCursor xml, TextFile file, Visitor visitor) {
    this.xml = xml;
    this.file = file;
    this.visitor = visitor;
  }

  void parse() throws IOException {
    if (!xml.nextChild() || !xml.name().equals("graphml")) {
      throw new IllegalArgumentException(
          "this is XML, but not GraphML: its root is " + Messages.quote(xml.name()));
    }
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "key" -> key();
        case "graph" -> graph();
        case "node", "edge" ->
            throw new IllegalArgumentException("<" + xml.name() + "> must be inside a <graph>");
        default -> xml.skip();
      }
    }
    xml.skip(); // Nothing but comments may follow.
  }

  /** Returns whether a key for nodes has this name, in any letter case. */
  boolean hasNodeKey(String name) {
    return nodeKeys.values().stream().anyMatch(key -> key.name().equalsIgnoreCase(name));
  }

  /** APOC and TinkerPop may give a key for nodes and one for edges the same id. */
  private void key() {
    if (hadElement) {
      throw new IllegalArgumentException("a <key> must come before the nodes and edges");
    }
    String id = xml.requiredAttribute("id");
    String domain = xml.attribute("for", "all");
    String name = xml.attribute("attr.name", id);
    PropertyType type =
        PropertyType.named(xml.attribute("attr.type", "")).orElse(PropertyType.TEXT);
    boolean list = xml.attribute("attr.list") != null;
    String byDefault = null;
    while (xml.nextChild()) {
      if (xml.name().equals("default")) {
        byDefault = content(null);
      } else {
        xml.skip();
      }
    }
    GraphMlKey key = new GraphMlKey(name, type, list, byDefault);
    if (domain.equals("node") || domain.equals("all")) {
      nodeKeys.put(id, key);
    }
    if (domain.equals("edge") || domain.equals("all")) {
      edgeKeys.put(id, key);
    }
  }

  private void graph() throws IOException {
    boolean directed = !xml.attribute("edgedefault", "").equals("undirected");
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "node" -> element(nodeKeys);
        case "edge" -> {
          if (Set.of("false", "0").contains(xml.attribute("directed", String.valueOf(directed)))) {
            Draft.noteUndirected(file, xml.line());
          }
          element(edgeKeys);
        }
        case "key" -> key();
        case "hyperedge" ->
            throw new IllegalArgumentException(
                "a <hyperedge> cannot be a relationship, which has two ends; make it a node");
        default -> leaveOut();
      }
    }
  }

  private void element(Map<String, GraphMlKey> keys) throws IOException {
    hadElement = true;
    GraphMlElement element = new GraphMlElement(xml);
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "data" -> {
          String id = xml.requiredAttribute("key");
          String text = content(element);
          if (text != null) {
            element.add(keys.containsKey(id) ? keys.get(id) : GraphMlKey.undeclared(id), text);
          }
        }
        case "graph" -> {
          file.note(xml.line(), "the nodes of a nested graph are read, but the nesting is lost");
          graph();
        }
        default -> leaveOut();
      }
    }
    keys.values().forEach(element::addDefault);
    visitor.accept(element);
  }

  /** Returns the text of the current element, or null if it holds markup, as a drawing does. */
  private @Nullable String content(@Nullable GraphMlElement owner) {
    StringBuilder text = new StringBuilder();
    if (!xml.nextChild(text)) {
      return text.toString();
    }
    if (owner != null) {
      file.note(
          xml.line(),
          "data that contains XML, such as a drawing, is left out except for its label");
    }
    do {
      findDrawnLabel(owner);
    } while (xml.nextChild());
    return null;
  }

  private void findDrawnLabel(@Nullable GraphMlElement owner) {
    StringBuilder label =
        DRAWN_LABELS.contains(xml.name()) ? new StringBuilder(xml.attribute("Text", "")) : null;
    while (xml.nextChild(label)) {
      findDrawnLabel(owner);
    }
    if (label != null && owner != null) {
      owner.addDrawnLabel(label.toString());
    }
  }

  private void leaveOut() {
    String what =
        switch (xml.name()) {
          case "data" -> "the data of a whole graph";
          case "desc", "port", "locator" -> "every <" + xml.name() + ">";
          default -> "an element that is not GraphML's";
        };
    file.note(xml.line(), what + " is left out");
    xml.skip();
  }
}
