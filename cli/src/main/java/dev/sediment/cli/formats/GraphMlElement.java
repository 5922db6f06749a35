package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.Messages;
import dev.sediment.schemas.codec.Utf8;
import dev.sediment.storage.model.Change;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node or an edge with its data, and the conventions by which tools give its type and name. */
final class GraphMlElement {
  private record Datum(GraphMlKey key, String text) {}

  private final long line;
  private final @Nullable String id;
  private final Draft draft;
  private final Map<String, Datum> data = new LinkedHashMap<>();
  private final @Nullable String apocLabels;
  private @Nullable String drawnLabel;
  private long chars;

  /** Starts one from the tag on which the cursor stands. */
  GraphMlElement(XmlCursor xml) {
    line = xml.line();
    draft = new Draft(xml.name().equals("edge"));
    if (isEdge()) {
      id = xml.attribute("id");
      draft.set("from", xml.requiredAttribute("source"));
      draft.set("to", xml.requiredAttribute("target"));
    } else {
      id = xml.requiredAttribute("id");
    }
    apocLabels = xml.attribute(isEdge() ? "label" : "labels");
  }

  long line() {
    return line;
  }

  @Nullable String id() {
    return id == null || id.isEmpty() ? null : id;
  }

  boolean isEdge() {
    return draft.isRelationship();
  }

  void add(GraphMlKey key, String text) {
    chars += key.name().length() + text.length();
    Utf8.checkRecordSize(chars);
    Datum earlier = data.put(key.name(), new Datum(key, text));
    if (earlier != null && !earlier.text().equals(text)) {
      throw new IllegalArgumentException(
          "the property " + Messages.quote(key.name()) + " comes twice");
    }
  }

  void addDefault(GraphMlKey key) {
    if (key.byDefault() != null) {
      data.putIfAbsent(key.name(), new Datum(key, key.byDefault()));
    }
  }

  /** Takes text that yEd draws on the element. The first counts. */
  void addDrawnLabel(String text) {
    if (drawnLabel == null && !text.isBlank()) {
      drawnLabel = text.strip();
    }
  }

  /**
   * Returns the upsert. Call it once.
   *
   * @param withId false to leave out an edge's id
   * @param nodesHaveNames whether the file declares a key "name" for nodes
   */
  Change change(boolean withId, boolean nodesHaveNames, TextFile file) {
    data.values().removeIf(datum -> datum.text().isBlank());
    if (id != null && (!isEdge() || (withId && !id.isEmpty()))) {
      draft.set("id", id);
    }
    takeType();
    if (!isEdge()) {
      take("name", "name");
    }
    // Gephi's and yEd's label of a node is its name. Other tools call the type so.
    if (!isEdge() && !nodesHaveNames) {
      take("name", "label");
    } else if (!draft.hasType() && (take("type", "label") || take("type", "Edge Label"))) {
      file.note(line, "the label of " + (isEdge() ? "an edge" : "a node") + " gives its type");
    }
    if (drawnLabel != null) {
      if (isEdge() ? !draft.hasType() : !draft.has("name")) {
        draft.set(isEdge() ? "type" : "name", drawnLabel);
      } else {
        data.putIfAbsent("label", new Datum(GraphMlKey.undeclared("label"), drawnLabel));
      }
    }
    if (!draft.hasType()) {
      draft.setDefaultType(file, line);
    }
    data.forEach((name, datum) -> draft.setProperty(name, datum.key().read(datum.text())));
    return draft.build();
  }

  /** APOC writes labels both as an attribute and as data. TinkerPop has keys of its own. */
  private void takeType() {
    String apocKey = isEdge() ? "label" : "labels";
    Datum datum = data.get(apocKey);
    String labels = apocLabels;
    if (labels == null && datum != null && !isEdge() && datum.text().startsWith(":")) {
      labels = datum.text();
    }
    if (datum != null && datum.text().equals(labels)) {
      data.remove(apocKey);
    }
    if (take("type", isEdge() ? "labelE" : "labelV")) {
      return;
    } else if (labels == null || labels.isBlank()) {
      take("type", "type");
    } else if (isEdge()) {
      draft.set("type", labels);
    } else {
      draft.addLabels(labels, ":");
    }
  }

  /** Moves the datum of a name, in any letter case, to a field that is still empty. */
  private boolean take(String field, String name) {
    for (Datum datum : data.values()) {
      if (datum.key().name().equalsIgnoreCase(name) && !datum.key().list() && !draft.has(field)) {
        draft.set(field, datum.text().strip());
        data.remove(datum.key().name());
        return true;
      }
    }
    return false;
  }
}
