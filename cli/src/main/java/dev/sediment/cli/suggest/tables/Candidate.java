package dev.sediment.cli.suggest.tables;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.naming.Vocabulary;
import dev.sediment.cli.suggest.rows.SampledField;
import dev.sediment.cli.suggest.tables.SampledTable.Handle;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The evidence that one field refers to one table. A field's name can be enough, and so can values
 * that would hardly be another table's keys by chance. Small numbers are the keys of most tables,
 * so they count only where the name says what they stand for.
 */
final class Candidate {
  /** The kinds of evidence, the weakest first. */
  enum Evidence {
    NONE,
    /** The name is a part that the target's rows can play, and the values are their keys. */
    ROLE,
    /** The values are the target's keys, and distinctive. */
    VALUES,
    /** The field is named like the target's key, as sku is. */
    KEY_NAME,
    /** The name has a part of the target's name, or a short form of it. */
    PART_OF_NAME,
    /** The name has the target's name. */
    NAME
  }

  /** Orders candidates by their merits, the weakest first. */
  static final Comparator<Candidate> BY_MERIT =
      Comparator.comparing(Candidate::evidence)
          .thenComparing(c -> c.evidence() == Evidence.NAME ? c.target.name().size() : 0)
          .thenComparing(Candidate::sharedTopicPrefix)
          .thenComparing(Candidate::share)
          .thenComparing(
              c ->
                  c.evidence() == Evidence.ROLE
                      ? Vocabulary.aptness(c.subject, c.target.name())
                      : 0)
          .thenComparing(Candidate::spellsHandle)
          .thenComparing(c -> c.handle.primary());

  private static final int MOST_PROBES = 500;
  private static final int SMALL_NUMBER = 100;
  private static final double BY_CHANCE = 0.01;

  private final SampledTable source;
  private final SampledField field;
  private final Phrase name;
  private final SampledTable target;
  private final Handle handle;
  private final Phrase subject;
  private final List<String> hits;
  private final int probes;
  private final Evidence evidence;

  /**
   * Weighs the evidence.
   *
   * @param name the field's name, with that of its list if it says nothing alone
   */
  Candidate(
      SampledTable source, SampledField field, Phrase name, SampledTable target, Handle handle) {
    this.source = source;
    this.field = field;
    this.name = name;
    this.target = target;
    this.handle = handle;
    probes = Math.min(MOST_PROBES, field.values().size());
    hits = field.values().stream().limit(probes).filter(handle.values()::contains).toList();
    Phrase identified = Vocabulary.identified(name);
    boolean keySuffix =
        name.size() > 1 && (spellsHandle() || Vocabulary.isNaturalKey(name.last(1)));
    subject = !identified.isEmpty() ? identified : keySuffix ? name.dropLast(1) : name;
    evidence = weigh();
  }

  Evidence evidence() {
    return evidence;
  }

  SampledTable target() {
    return target;
  }

  /** Returns whether most of the field's values are the target's keys, whatever that means. */
  boolean overlaps() {
    return handle.primary() && hits.size() > 1 && share() >= 0.8 && !repeatsOwnKey();
  }

  Reference toReference(String rivals) {
    SampledField via = handle.primary() ? null : handle.field();
    String key = via == null ? "a key there" : "found in " + via + " there";
    String values =
        probes == 0
            ? "it has no values to check"
            : hits.size() == probes
                ? "each of its sampled values is " + key
                : hits.isEmpty()
                    ? "yet none of its sampled values is " + key
                    : hits.size() + " in " + probes + " of its sampled values are " + key;
    String reason =
        switch (evidence) {
          case NAME, PART_OF_NAME -> "its name says so, and " + values;
          case KEY_NAME -> "it is named like the key there, and " + values;
          case ROLE -> "its name suits that table, and " + values;
          case VALUES, NONE -> values;
        };
    boolean sure =
        !hits.isEmpty() && rivals.isEmpty() && (evidence != Evidence.ROLE || target == source);
    boolean byKeyName = evidence == Evidence.KEY_NAME || Vocabulary.isNaturalKey(subject);
    Phrase role =
        byKeyName
                || subject.isEmpty()
                || (subject.size() == 1 && subject.abbreviates(target.name()))
                || Vocabulary.isBareId(subject)
            ? target.name()
            : subject;
    return new Reference(List.of(field), role, target, via, reason + rivals, sure);
  }

  private Evidence weigh() {
    boolean ownKey = field == source.key().soleField();
    if (target == source && (ownKey || field == handle.field() || repeatsOwnKey())) {
      return Evidence.NONE;
    } else if (!handle.primary() && share() < 0.5) {
      return Evidence.NONE;
    }
    Evidence named = byName();
    if (named != Evidence.NONE) {
      return named;
    } else if (ownKey && (source.isNamed() || !target.isNamed() || !handle.primary())) {
      // Of two tables with one key, the one without names describes the rows of the other.
      return Evidence.NONE;
    } else if (isNamedLikeHandle() && (!hits.isEmpty() || isOfSameKind())) {
      return Evidence.KEY_NAME;
    } else if (Vocabulary.isMeasure(name) || Vocabulary.isCategory(name) || hits.isEmpty()) {
      return Evidence.NONE;
    } else if (hasDistinctiveValues() && !(ownKey && field.holdsIntegers())) {
      return handle.primary() || refersToSecondKey() ? Evidence.VALUES : Evidence.NONE;
    }
    return !ownKey && share() >= 0.6 && isKey() && suitsRole() ? Evidence.ROLE : Evidence.NONE;
  }

  private Evidence byName() {
    boolean exact = subject.is(target.name());
    Evidence named =
        subject.endsWith(target.name())
            ? Evidence.NAME
            : (target.name().endsWith(subject) && !targetRefersToo())
                    || (isId() && subject.abbreviates(target.name()))
                ? Evidence.PART_OF_NAME
                : Evidence.NONE;
    boolean own = target == source && (exact || named == Evidence.PART_OF_NAME);
    // An author's "books": 3 is a count.
    boolean counts = field.isScalar() && field.holdsIntegers() && name.isPlural();
    if (own || counts) {
      return Evidence.NONE;
    } else if (!isId()) {
      return share() >= 0.5 ? named : Evidence.NONE;
    }
    // Two samples need not overlap, but external_order_id is taken for an order only if they do.
    return !hits.isEmpty() || (isOfSameKind() && (exact || probes == 0)) ? named : Evidence.NONE;
  }

  /** An author_id does not mean a row of book_authors, which has an author_id itself. */
  private boolean targetRefersToo() {
    return target.fields().stream()
        .anyMatch(f -> f != handle.field() && Vocabulary.identified(f.name()).is(subject));
  }

  private boolean isId() {
    return Vocabulary.endsInId(name) || (subject.size() < name.size() && spellsHandle());
  }

  private boolean isKey() {
    SampledField held = handle.field();
    return handle.primary() || (held != null && Vocabulary.isBareId(held.name()));
  }

  private boolean spellsHandle() {
    SampledField held = handle.field();
    return held != null && name.endsWith(held.name());
  }

  private boolean isNamedLikeHandle() {
    SampledField held = handle.field();
    return held != null
        && name.is(held.name())
        && !Vocabulary.isCommon(name)
        && (handle.primary() || target.isNamed());
  }

  /** Two tables that each have their own email, or name, do not refer to each other by it. */
  private boolean refersToSecondKey() {
    SampledField held = handle.field();
    return held != null
        && Vocabulary.NAMES.stream().noneMatch(held.name()::is)
        && !(name.is(held.name()) && field.isUnique());
  }

  private boolean isOfSameKind() {
    return probes == 0 || handle.values().isEmpty() || field.holdsIntegers() == handle.integers();
  }

  private boolean hasDistinctiveValues() {
    if (!SampledField.areIntegers(hits)) {
      boolean tokens =
          hits.size() > 1 && hits.stream().allMatch(v -> v.matches("(?=.*\\d)\\S{8,}"));
      return tokens || (share() >= 0.6 && hits.stream().anyMatch(value -> value.length() > 1));
    }
    long least = hits.stream().mapToLong(Long::parseLong).min().orElse(0);
    long most = hits.stream().mapToLong(Long::parseLong).max().orElse(1);
    double density = Math.min(1, (double) handle.values().size() / most);
    return least >= SMALL_NUMBER
        && share() >= 0.6
        && density < 0.5
        && Math.pow(density, hits.size()) < BY_CHANCE;
  }

  private boolean suitsRole() {
    if (Vocabulary.isRelative(subject) && !Vocabulary.isBareId(name)) {
      return target == source || isOneOfTwoEnds();
    } else if (Vocabulary.isSuperior(subject)) {
      return source.holdsPeople() ? target == source : target.holdsPeople();
    } else if (Vocabulary.isPersonRole(subject)) {
      return target.holdsPeople();
    }
    return Vocabulary.isBareEnd(subject) && target != source && isOneOfTwoEnds();
  }

  /** Alone, a target or a source may be any number. With its counterpart it is a link's end. */
  private boolean isOneOfTwoEnds() {
    return source.fields().stream()
            .map(f -> Vocabulary.endsInId(f.name()) ? Vocabulary.identified(f.name()) : f.name())
            .filter(role -> Vocabulary.isBareEnd(role) || Vocabulary.isRelative(role))
            .count()
        == 2;
  }

  /** A field that only says the row's own key again is no reference to its table. */
  private boolean repeatsOwnKey() {
    List<String> keys = source.key().texts();
    return target == source
        && field.root() == SampledField.Root.ROW
        && !keys.isEmpty()
        && IntStream.range(0, keys.size())
            .allMatch(
                i ->
                    keys.get(i)
                        .equals(SampledField.idText(field.valueIn(source.rows().rows().get(i)))));
  }

  private double share() {
    return probes == 0 ? 0 : (double) hits.size() / probes;
  }

  /** The orders of north.orders belong to north.customers, and not to south.customers. */
  private int sharedTopicPrefix() {
    String[] own = source.rows().topic().split("\\.", -1);
    String[] other = target.rows().topic().split("\\.", -1);
    int differs = Arrays.mismatch(own, 0, own.length - 1, other, 0, other.length - 1);
    return differs < 0 ? own.length - 1 : differs;
  }
}
