package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.rows.Spelling;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What identifies the rows of a table.
 *
 * @param fields the fields that hold it, which are none if it is only outside the row
 * @param expression the setting {@code key}, or null where the record's key serves
 * @param texts for each sampled row, the key as an id spells it; none for a key of several parts
 * @param reason says what it is and why, to follow "The key is"
 */
public record TableKey(
    Origin origin,
    List<SampledField> fields,
    @Nullable String expression,
    List<String> texts,
    String reason) {
  /** Where a key comes from. */
  public enum Origin {
    /** The producer says so, in the record's key or in its envelope. */
    GIVEN,
    /** A field that is named like the table's id. */
    NAMED,
    /** Fields that look like a key. */
    GUESSED,
    /** Nothing identifies a row, so the record's place or all of the row's fields stand in. */
    NONE
  }

  /** Returns what follows an id's prefix. */
  public String template() {
    return expression == null && isSpeltByFields()
        ? fields.stream()
            .map(field -> "{key." + Spelling.step(field.path().get(0)) + "}")
            .collect(Collectors.joining(":"))
        : "{key}";
  }

  /** Returns the field that holds all of the key, if there is one. */
  public @Nullable SampledField soleField() {
    return fields.size() == 1 && origin != Origin.NONE ? fields.get(0) : null;
  }

  /** Returns whether it has several parts, which {@link #template} joins in the fields' order. */
  boolean isComposite() {
    return origin != Origin.NONE && (expression == null ? isSpeltByFields() : fields.size() > 1);
  }

  private boolean isSpeltByFields() {
    return fields.size() > 1
        && fields.stream().allMatch(field -> Spelling.fitsPath(field.path().get(0)));
  }
}
