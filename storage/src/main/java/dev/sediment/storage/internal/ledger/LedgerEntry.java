package dev.sediment.storage.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.json.Json;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.RowValues;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.read.FoldScope;
import dev.sediment.storage.internal.read.NodeVersions;
import dev.sediment.storage.model.EntityKey;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ledger's entry for one source row: its version and the ids that it yields, for each mapping.
 * It is stored as a node row of the type {@code row}, in the ledger's own tables:
 *
 * <pre>
 * id           N/TOPIC/KEY, where N is the number of UTF-16 units in the topic
 * content hash the number of the partition from which it was last updated
 * properties   {"MAPPING":["version",[ids of entities],[ids of relationships]],...}
 * </pre>
 */
public final class LedgerEntry {
  private static final Text TYPE = Text.of("row");

  /**
   * The row under one mapping.
   *
   * @param version its newest as {@link StoredVersion} spells it, or empty
   * @param entities the ids that it yields
   * @param relationships their given or derived ids
   */
  public record State(String version, Set<String> entities, Set<String> relationships) {
    /** That of a row which the ledger does not know. */
    public static final State NONE = new State("", Set.of(), Set.of());

    boolean isEmpty() {
      return version.isEmpty() && entities.isEmpty() && relationships.isEmpty();
    }
  }

  private final byte[] stored;
  private final int partition;
  private final Map<String, State> states = new LinkedHashMap<>();

  /** Parses an entry's row. That of a tombstone is empty. */
  public LedgerEntry(RowValues row) {
    stored = row.properties().toBytes();
    partition = (int) row.contentHash();
    Json.readObject(stored)
        .forEach(
            (mapping, value) -> {
              List<?> state = (List<?>) requireNonNull(value);
              states.put(
                  mapping, new State((String) state.get(0), ids(state.get(1)), ids(state.get(2))));
            });
  }

  /** Returns the id of a row's entry. */
  public static String id(String topic, String key) {
    return topic.length() + "/" + topic + "/" + key;
  }

  /**
   * Reads an entry from layers of the ledger, by the key of its id. One that is not there is empty.
   */
  public static LedgerEntry read(Layer[] ledger, EntityKey key) {
    NodeVersions versions = new NodeVersions(ledger, key.high(), key.low());
    return new LedgerEntry(
        versions.findLive() ? versions.fold(FoldScope.ALL).values() : RowValues.NONE);
  }

  /** Returns the number of the partition from which it was last updated, unless it is empty. */
  public OptionalInt partition() {
    return stored.length == 0 ? OptionalInt.empty() : OptionalInt.of(partition);
  }

  /** Returns the row's state under each mapping that it has one for. */
  public Map<String, State> states() {
    return Collections.unmodifiableMap(states);
  }

  /** Sets the row's state under a mapping. One with no yields and no version is forgotten. */
  public void set(String mapping, State state) {
    if (state.isEmpty()) {
      states.remove(mapping);
    } else {
      states.put(mapping, state);
    }
  }

  /** Returns the put or the tombstone that stores it, or null if it is as it was read. */
  public @Nullable NodeRow toRow(EntityKey key, String id, int newPartition) {
    StringBuilder json = new StringBuilder(128);
    states.forEach(
        (mapping, state) -> {
          Json.quote(mapping, json.append(json.isEmpty() ? '{' : ','));
          Json.quote(state.version(), json.append(":["));
          append(state.entities(), json);
          append(state.relationships(), json);
          json.append(']');
        });
    byte[] properties = (json.isEmpty() ? json : json.append('}')).toString().getBytes(UTF_8);
    if (Arrays.equals(properties, stored) && (states.isEmpty() || newPartition == partition)) {
      return null;
    }
    return new NodeRow(
        states.isEmpty() ? RowKind.TOMBSTONE : RowKind.PUT,
        key.high(),
        key.low(),
        Text.of(id),
        TYPE,
        Text.EMPTY,
        Text.EMPTY,
        Text.of(properties),
        Text.EMPTY,
        Text.EMPTY,
        newPartition);
  }

  private static void append(Set<String> ids, StringBuilder json) {
    json.append(",[");
    int first = json.length();
    ids.forEach(id -> Json.quote(id, json.length() > first ? json.append(',') : json));
    json.append(']');
  }

  private static Set<String> ids(Object list) {
    Set<String> ids = new LinkedHashSet<>();
    ((List<?>) list).forEach(id -> ids.add((String) id));
    return ids;
  }
}
