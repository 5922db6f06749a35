package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.RowSet;
import dev.sediment.cli.suggest.rows.SampledField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the references between tables. {@link Candidate} weighs each that there could be. */
public final class ReferenceFinder {
  private final List<SampledTable> tables;

  private ReferenceFinder(List<SampledTable> tables) {
    this.tables = tables;
  }

  /** Returns the tables with their keys, and with their references and those of their lists. */
  public static List<SampledTable> link(List<RowSet> rows) {
    List<Phrase> names = rows.stream().map(RowSet::name).toList();
    List<SampledTable> tables = rows.stream().map(set -> new SampledTable(set, names)).toList();
    ReferenceFinder finder = new ReferenceFinder(tables);
    for (SampledTable table : tables) {
      table.references().addAll(finder.find(table, table.fields(), Phrase.of("")));
      for (ObjectList list : table.objectLists()) {
        list.references().addAll(finder.find(table, list.fields(), list.name()));
      }
    }
    tables.forEach(finder::settleId);
    return tables;
  }

  private List<Reference> find(SampledTable source, List<SampledField> fields, Phrase list) {
    List<Reference> found = new ArrayList<>();
    tables.forEach(target -> composite(source, fields, target).ifPresent(found::add));
    Set<SampledField> taken =
        found.stream()
            .flatMap(reference -> reference.fields().stream())
            .collect(Collectors.toSet());
    for (SampledField field : fields) {
      boolean holdsIds = field.isScalar() || field.isListOfScalars();
      boolean ownId = list.isEmpty() && Vocabulary.identified(field.name()).is(source.name());
      if (holdsIds && !ownId && !taken.contains(field)) {
        Phrase name = Vocabulary.isCommon(field.name()) ? list.plus(field.name()) : field.name();
        single(source, field, name).ifPresent(found::add);
      }
    }
    return found;
  }

  private Optional<Reference> single(SampledTable source, SampledField field, Phrase name) {
    List<Candidate> all = new ArrayList<>();
    for (SampledTable target : tables) {
      target.handles().forEach(by -> all.add(new Candidate(source, field, name, target, by)));
    }
    all.sort(Candidate.BY_MERIT.reversed().thenComparing(c -> !c.target().isNamed()));
    if (all.isEmpty() || all.get(0).evidence() == Candidate.Evidence.NONE) {
      explainAbsence(source, field, name, all);
      return Optional.empty();
    }
    Candidate best = all.get(0);
    String rivals =
        names(
            all.stream()
                .filter(
                    c -> c.target() != best.target() && Candidate.BY_MERIT.compare(c, best) == 0));
    return Optional.of(
        best.toReference(rivals.isEmpty() ? "" : "; but " + rivals + " fits as well"));
  }

  private static void explainAbsence(
      SampledTable source, SampledField field, Phrase name, List<Candidate> candidates) {
    boolean id = Vocabulary.endsInId(name) && name.size() > 1;
    if (field == source.key().soleField() || field.root() == SampledField.Root.ITEM) {
      return;
    }
    String overlapping = names(candidates.stream().filter(Candidate::overlaps));
    if (id) {
      source.unresolved().add(field);
    } else if (!overlapping.isEmpty() && Vocabulary.isMeasure(name)) {
      source.amounts().add(field);
    } else if (!overlapping.isEmpty() && !source.key().fields().contains(field)) {
      source
          .findings()
          .doubt(
              "The values of %s are keys of %s, but that may be chance, so it stays a property."
                  .formatted(field, overlapping));
    }
  }

  /** A key of several parts is known by their names: order_id and line_no, or id as order_id. */
  private Optional<Reference> composite(
      SampledTable source, List<SampledField> fields, SampledTable target) {
    List<SampledField> parts = target.key().fields();
    if (target == source
        || !target.key().isComposite()
        || parts.stream().allMatch(part -> isForeign(part, target))) {
      return Optional.empty();
    }
    List<SampledField> found = new ArrayList<>();
    for (SampledField part : parts) {
      Phrase qualified = target.name().plus(part.name());
      fields.stream()
          .filter(field -> field.isScalar() && !found.contains(field))
          .filter(
              field ->
                  field.name().is(qualified)
                      || (field.name().is(part.name()) && !Vocabulary.isCommon(part.name())))
          .findFirst()
          .ifPresent(found::add);
    }
    boolean sameKey = Set.copyOf(found).equals(Set.copyOf(source.key().fields()));
    if (found.size() < parts.size() || (sameKey && !source.name().contains(target.name()))) {
      return Optional.empty();
    }
    String reason = "the key there has parts of these names";
    return Optional.of(new Reference(found, target.name(), target, null, reason, true));
  }

  /**
   * Two join tables with the same columns do not refer to each other, and nor does one day's data.
   */
  private static boolean isForeign(SampledField part, SampledTable table) {
    Phrase name = part.name();
    return !Vocabulary.isCommon(name)
        && !KeyGuesser.isOwnId(name, table.name())
        && !Vocabulary.isPosition(name);
  }

  /** An entity has one id, so all references to its table must hold the same field. */
  private void settleId(SampledTable target) {
    List<Reference> incoming =
        tables.stream()
            .flatMap(ReferenceFinder::referenceLists)
            .flatMap(List::stream)
            .filter(reference -> reference.target() == target)
            .toList();
    if (incoming.isEmpty()) {
      return;
    }
    SampledField by =
        incoming.stream().anyMatch(reference -> reference.via() == null)
            ? null
            : incoming.get(0).via();
    target.referTo(by);
    for (SampledTable source : tables) {
      referenceLists(source).forEach(references -> dropOthers(source, references, target));
    }
  }

  private static void dropOthers(
      SampledTable source, List<Reference> references, SampledTable target) {
    List<Reference> toTarget = references.stream().filter(r -> r.target() == target).toList();
    List<Reference> others = toTarget.stream().filter(r -> r.via() != target.idField()).toList();
    references.removeAll(others);
    for (Reference other : others) {
      // A customer's name beside the customer's id is only a copy.
      if (toTarget.stream()
          .noneMatch(r -> !others.contains(r) && other.role().contains(r.role()))) {
        source
            .findings()
            .doubt(
                "The field %s holds the %s of %s, whose ids are made of something else, so it stays a property."
                    .formatted(other.field(), other.via(), target));
      }
    }
  }

  private static Stream<List<Reference>> referenceLists(SampledTable table) {
    return Stream.concat(
        Stream.of(table.references()), table.objectLists().stream().map(ObjectList::references));
  }

  private static String names(Stream<Candidate> candidates) {
    return candidates
        .map(c -> c.target().toString())
        .distinct()
        .limit(3)
        .collect(Collectors.joining(" or "));
  }
}
