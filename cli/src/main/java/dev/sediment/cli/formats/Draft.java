package dev.sediment.cli.formats;

import dev.sediment.schemas.codec.EventBuilder;
import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.Messages;
import dev.sediment.storage.model.Change;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An event under construction, from a CSV row or a GraphML element. */
final class Draft {
  private final Map<String, Object> fields = new HashMap<>();
  private final Map<String, @Nullable Object> properties = new LinkedHashMap<>();
  private final List<String> labels = new ArrayList<>();
  private final boolean relationship;

  Draft(boolean relationship) {
    this.relationship = relationship;
  }

  static void noteUndirected(TextFile file, long line) {
    file.note(line, "an undirected edge becomes one relationship, from its source to its target");
  }

  boolean isRelationship() {
    return relationship;
  }

  boolean has(String field) {
    return fields.containsKey(field);
  }

  boolean hasType() {
    return has("type") || !labels.isEmpty();
  }

  void set(String field, Object value) {
    fields.put(field, value);
  }

  void setProperty(String name, @Nullable Object value) {
    if (properties.containsKey(name)) {
      throw new IllegalArgumentException("the property " + Messages.quote(name) + " comes twice");
    }
    properties.put(name, value);
  }

  /** Takes one or more labels, with this between them. */
  void addLabels(String joined, String separator) {
    for (String label : joined.split(separator, -1)) {
      if (!label.isBlank() && !labels.contains(label.strip())) {
        labels.add(label.strip());
      }
    }
  }

  /** Gives the type that TinkerPop and Neptune give to what has none. */
  void setDefaultType(TextFile file, long line) {
    set("type", relationship ? "edge" : "vertex");
    file.note(
        line,
        relationship
            ? "a relationship without a type gets the type \"edge\""
            : "an entity without a type gets the type \"vertex\"");
  }

  /** Labels fill the type and then the class. If some are left, a property lists them all. */
  Change build() {
    int used = 0;
    for (String field : relationship ? List.of("type") : List.of("type", "class")) {
      if (used < labels.size() && fields.putIfAbsent(field, labels.get(used)) == null) {
        used++;
      }
    }
    if (used < labels.size()) {
      setProperty("labels", labels);
    }
    EventBuilder event = new EventBuilder();
    fields.forEach(event::set);
    event.set("properties", properties);
    return event.build(EventContext.NONE);
  }
}
