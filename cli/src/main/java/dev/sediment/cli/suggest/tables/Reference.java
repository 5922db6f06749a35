package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.rows.SampledField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fields that hold the key of a table's row, or a list of such keys.
 *
 * @param fields one for each part of the target's key, in the order of those parts
 * @param role what the target is to the row, such as its borrower
 * @param via the target's field whose values it holds, if that is not the target's key
 * @param reason the evidence, to follow "since"
 * @param sure whether the evidence leaves little doubt
 */
public record Reference(
    List<SampledField> fields,
    Phrase role,
    SampledTable target,
    @Nullable SampledField via,
    String reason,
    boolean sure) {
  /** Returns its first field, which for most is the only one. */
  public SampledField field() {
    return fields.get(0);
  }

  public boolean isList() {
    return field().isListOfScalars();
  }

  /** Returns a sentence that says what refers to what, and why. */
  @Override
  public String toString() {
    return (fields.size() == 1 ? "The field %s refers" : "The fields %s refer")
            .formatted(KeyFinder.list(fields))
        + " to "
        + target
        + ", since "
        + reason
        + ".";
  }
}
