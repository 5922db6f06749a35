package dev.sediment.storage.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entities and relationships that one source row, such as a table row or a document, now yields
 * under one mapping. A <em>mapping</em> is a named rule of the caller's that turns rows into graph
 * data. The store keeps a ledger of what each row has yielded, and applies the difference. So a
 * caller never says what to remove, and replaying a series of updates results in the same graph.
 *
 * <p>An entity or a relationship exists as long as some row yields it, or it has been written
 * directly by a {@link Change}. For each mapping, it has the values that a row of that mapping
 * yielded last. Its fields and top-level properties are the union of those values and the direct
 * write. Where they disagree, the direct write wins, and then the mapping that comes first in
 * {@code WriteBatch.Builder.mappingOrder}. A {@code Change} replaces or deletes only what was
 * written directly.
 *
 * <p>A row is identified by its mapping, topic and key. In a shared store, all updates of one topic
 * and key must come from one partition, because a writer cannot see what the others have not
 * flushed. If several mappings apply to one key, it is fastest to put their updates next to each
 * other in the batch.
 *
 * @param mapping the mapping's name
 * @param partition the partition from which the row came
 * @param key identifies the row within its topic. It may be null only for {@link Effect#APPEND}
 *     without a version.
 * @param version if it is older than the row's newest version so far, the update is <em>stale</em>
 *     and is ignored. If it is null, the update applies and the row keeps its previous version.
 * @param effect what happens to what the row yielded before
 * @param yields what the row yields now. If several have the same id, the last one counts.
 */
public record RowUpdate(
    String mapping,
    Partition partition,
    @Nullable String key,
    @Nullable RowVersion version,
    Effect effect,
    List<Contribution> yields) {

  /** What an update does with what its row yielded before. */
  public enum Effect {
    /**
     * Replaces what the row yielded before. An update that yields nothing therefore deletes the
     * row.
     */
    REPLACE,
    /**
     * Removes nothing, and what this update yields is never removed by a later one. An update that
     * yields nothing only records the version.
     */
    APPEND
  }

  /** Checks the name and the key, and copies the list. */
  public RowUpdate {
    Limits.required("mapping", mapping);
    if (key != null) {
      Limits.utf8Length("key", key);
    } else if (effect == Effect.REPLACE || version != null) {
      throw new IllegalArgumentException(
          "an update needs a key, unless its effect is APPEND and it has no version");
    }
    yields = List.copyOf(yields);
  }
}
