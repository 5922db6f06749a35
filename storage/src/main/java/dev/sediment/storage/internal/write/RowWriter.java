package dev.sediment.storage.internal.write;

import static java.util.Objects.requireNonNull;

import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.NodeRow;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.ledger.LedgerEntry;
import dev.sediment.storage.internal.ledger.LedgerEntry.State;
import dev.sediment.storage.internal.ledger.StoredVersion;
import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.RowUpdate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Applies {@link RowUpdate}s to one MemTable. It reads each source row's ledger entry, and appends
 * the changes to the parts and the new entry. These are committed with the batch's offsets, so a
 * replay never changes a count twice. Only one thread at a time may call it.
 */
public final class RowWriter {
  private final MemTable memTable;
  private final LowerLayers lower;
  private final WriteWarnings warnings;
  private final PartWriter parts;

  /** Starts on an empty MemTable. */
  public RowWriter(MemTable memTable, LowerLayers lower, WriteWarnings warnings) {
    this.memTable = memTable;
    this.lower = lower;
    this.warnings = warnings;
    parts = new PartWriter(memTable, lower);
  }

  /**
   * Applies and links updates, and returns the stale ones. If this throws, some may have applied.
   */
  public List<RowUpdate> write(List<RowUpdate> rows) {
    if (rows.isEmpty()) {
      return List.of();
    }
    Layer[] lowerLedger = Layer.select(lower.layers(), Layer::ledger);
    List<RowUpdate> stale = new ArrayList<>();
    for (int start = 0, end; start < rows.size(); start = end) {
      for (end = start + 1; end < rows.size() && haveOneEntry(rows.get(start), rows.get(end)); ) {
        end++;
      }
      writeKey(rows.subList(start, end), lowerLedger, stale);
    }
    memTable.link();
    return stale;
  }

  private static boolean haveOneEntry(RowUpdate row, RowUpdate other) {
    return Objects.equals(row.key(), other.key())
        && row.partition().topic().equals(other.partition().topic());
  }

  /** Applies updates that have one topic and key. */
  private void writeKey(List<RowUpdate> rows, Layer[] lowerLedger, List<RowUpdate> stale) {
    if (rows.stream().allMatch(RowWriter::needsNoEntry)) {
      rows.forEach(this::append);
      return;
    }
    String id = LedgerEntry.id(rows.get(0).partition().topic(), requireNonNull(rows.get(0).key()));
    EntityKey key = Blake3.key(id);
    int unflushed = memTable.ledger().newest(key);
    LedgerEntry entry =
        unflushed == Rows.END
            ? lower.read(() -> LedgerEntry.read(lowerLedger, key))
            : new LedgerEntry(memTable.ledger().version().columns(unflushed));
    for (RowUpdate row : rows) {
      if (!apply(row, entry)) {
        stale.add(row);
      }
    }
    NodeRow changed = entry.toRow(key, id, rows.get(rows.size() - 1).partition().number());
    if (changed != null) {
      memTable.ledger().addFolded(changed);
    }
  }

  private static boolean needsNoEntry(RowUpdate row) {
    return row.effect() == RowUpdate.Effect.APPEND && row.version() == null;
  }

  /** Returns false if the update is stale. */
  private boolean apply(RowUpdate row, LedgerEntry entry) {
    State old = entry.states().getOrDefault(row.mapping(), State.NONE);
    String version = row.version() == null ? old.version() : StoredVersion.of(row.version());
    if (isOlder(row, version, old.version())) {
      return false;
    } else if (row.effect() == RowUpdate.Effect.REPLACE) {
      entry.set(row.mapping(), replace(row, version, old));
    } else {
      append(row);
      entry.set(row.mapping(), new State(version, old.entities(), old.relationships()));
    }
    return true;
  }

  private boolean isOlder(RowUpdate row, String version, String last) {
    if (last.isEmpty() || version.equals(last)) {
      return false;
    } else if (!StoredVersion.kind(version).equals(StoredVersion.kind(last))) {
      warnings.versionKindChanged(row, StoredVersion.kind(version), StoredVersion.kind(last));
      return false;
    }
    return StoredVersion.compare(version, last) < 0;
  }

  private void append(RowUpdate row) {
    Text mapping = Text.of(row.mapping());
    row.yields().forEach(each -> parts.append(mapping, each));
  }

  /**
   * Writes what the row yields now, withdraws the rest of what it yielded, and returns its new
   * state.
   */
  private State replace(RowUpdate row, String version, State old) {
    Map<String, Contribution> entities = new LinkedHashMap<>();
    Map<String, Contribution> relationships = new LinkedHashMap<>();
    for (Contribution each : row.yields()) {
      if (each instanceof Contribution.OfEntity ofEntity) {
        entities.put(ofEntity.entity().id(), each);
      } else {
        relationships.put(((Contribution.OfRelationship) each).relationship().id(), each);
      }
    }
    Text mapping = Text.of(row.mapping());
    entities.forEach((id, each) -> parts.set(mapping, each, old.entities().contains(id) ? 0 : 1));
    relationships.forEach(
        (id, each) -> parts.set(mapping, each, old.relationships().contains(id) ? 0 : 1));
    for (String id : old.entities()) {
      if (!entities.containsKey(id)) {
        parts.withdrawEntity(mapping, id);
      }
    }
    for (String id : old.relationships()) {
      if (!relationships.containsKey(id)) {
        parts.withdrawRelationship(mapping, id);
      }
    }
    return new State(version, entities.keySet(), relationships.keySet());
  }
}
