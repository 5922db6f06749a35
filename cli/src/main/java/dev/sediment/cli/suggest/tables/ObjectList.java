package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.rows.SampledFields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A field that holds a list of objects, and the fields and references of those. */
public final class ObjectList {
  private final SampledField field;
  private final List<List<Map<?, ?>>> lists;
  private final List<Map<?, ?>> elements;
  private final List<SampledField> fields;
  private final List<Reference> references = new ArrayList<>();

  ObjectList(SampledField field, List<Map<?, ?>> rows) {
    this.field = field;
    lists = rows.stream().map(field::objectsIn).filter(list -> !list.isEmpty()).toList();
    elements = lists.stream().flatMap(List::stream).toList();
    fields = SampledFields.of(SampledField.Root.ITEM, elements);
  }

  public SampledField field() {
    return field;
  }

  /** Returns the fields of its elements. */
  public List<SampledField> fields() {
    return fields;
  }

  public List<Reference> references() {
    return references;
  }

  /** Returns what one element is called. */
  public Phrase name() {
    Phrase name = Phrase.of(field.path().get(field.path().size() - 1));
    Phrase identified = Vocabulary.identified(name);
    return name.isEmpty() ? Phrase.of("element") : identified.isEmpty() ? name : identified;
  }

  /**
   * Returns the reference of elements that only say how their row relates to something else, as an
   * order's lines do. Elements with an id of their own, or with several references, are entities.
   */
  public Optional<Reference> link() {
    List<Reference> single = references.stream().filter(r -> !r.isList()).toList();
    Optional<SampledField> id = fields.stream().filter(this::isId).findFirst();
    if (id.isPresent()) {
      return single.stream().filter(reference -> reference.field() == id.get()).findFirst();
    }
    return single.size() == 1 ? Optional.of(single.get(0)) : Optional.empty();
  }

  /** Returns the field that identifies an element in whichever row it is listed. */
  public Optional<SampledField> sharedId() {
    boolean onlyText = fields.stream().allMatch(f -> f.isScalar() && !f.holdsIntegers());
    return fields.stream()
        .filter(
            f ->
                isId(f)
                    || (onlyText && f.isComplete() && Vocabulary.isNaturalKey(f.name()))
                    || (onlyText && f.isComplete() && fields.size() == 1))
        .filter(f -> !countsWithinRow(f) && determinesElement(f))
        .findFirst();
  }

  private boolean isId(SampledField candidate) {
    return candidate.isTopLevel()
        && candidate.isComplete()
        && Vocabulary.endsInId(candidate.name())
        && (Vocabulary.isBareId(candidate.name()) || KeyGuesser.isOwnId(candidate.name(), name()));
  }

  private boolean countsWithinRow(SampledField id) {
    return lists.stream()
        .allMatch(
            list -> String.valueOf(SampledField.idText(id.valueIn(list.get(0)))).matches("[01]"));
  }

  private boolean determinesElement(SampledField id) {
    Map<String, Map<?, ?>> byId = new HashMap<>();
    return elements.stream()
        .allMatch(e -> byId.computeIfAbsent(String.valueOf(id.valueIn(e)), unused -> e).equals(e));
  }
}
