package dev.sediment.cli.suggest.naming;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A name as words in lower case, so that {@code authorIds} and {@code AUTHOR_ID} compare. */
public final class Phrase {
  private static final Pattern BOUNDARY =
      Pattern.compile(
          "[^\\p{L}\\p{N}]+|(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");
  private static final int LONGEST_NAME = 60;

  private final List<String> words;
  private final List<String> roots;

  private Phrase(List<String> words) {
    this.words = List.copyOf(words);
    roots = words.stream().map(Plurals::root).toList();
  }

  /** Splits a name in snake, kebab or camel case. */
  public static Phrase of(String name) {
    return new Phrase(
        BOUNDARY
            .splitAsStream(name)
            .filter(word -> !word.isEmpty())
            .map(word -> word.toLowerCase(Locale.ROOT))
            .toList());
  }

  /** Returns what a topic or table holds: {@code shop.public.order_lines.v2} holds order lines. */
  public static Phrase ofTable(String name) {
    List<String> parts = List.of(name.split("[./]", -1));
    for (int i = parts.size() - 1; i >= 0; i--) {
      List<String> words = new ArrayList<>(of(parts.get(i)).words);
      while (!words.isEmpty() && Vocabulary.isTopicSuffix(words.get(words.size() - 1))) {
        words.remove(words.size() - 1);
      }
      if (words.size() > 1 && Vocabulary.isTablePrefix(words.get(0))) {
        words.remove(0);
      }
      if (!words.isEmpty()) {
        return new Phrase(words);
      }
    }
    return of(parts.get(parts.size() - 1));
  }

  public int size() {
    return words.size();
  }

  public boolean isEmpty() {
    return words.isEmpty();
  }

  /** Returns the last word as it was written, or nothing. */
  public String lastWord() {
    return isEmpty() ? "" : words.get(size() - 1);
  }

  public boolean isPlural() {
    return !Plurals.singular(lastWord()).equals(lastWord());
  }

  /** Returns the words from one place up to another. */
  public Phrase part(int from, int to) {
    return new Phrase(words.subList(from, to));
  }

  /** Returns its last words, or all if it has fewer. */
  public Phrase last(int count) {
    return part(Math.max(0, size() - count), size());
  }

  /** Returns all but its last words. */
  public Phrase dropLast(int count) {
    return part(0, Math.max(0, size() - count));
  }

  public Phrase plus(Phrase other) {
    return new Phrase(Stream.concat(words.stream(), other.words.stream()).toList());
  }

  /** Compares without regard to plurals, or to where words were split. */
  public boolean is(Phrase other) {
    return !isEmpty()
        && (roots.equals(other.roots)
            || (size() != other.size() && joined().equals(other.joined())));
  }

  public boolean startsWith(Phrase other) {
    return part(0, Math.min(size(), other.size())).is(other);
  }

  public boolean endsWith(Phrase other) {
    return is(other) || last(other.size()).is(other);
  }

  public boolean contains(Phrase other) {
    for (int drop = 0; drop < size(); drop++) {
      if (dropLast(drop).endsWith(other)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether its last word is a short form of the other's, as cust is of customer. */
  public boolean abbreviates(Phrase other) {
    return of(Vocabulary.spelledOut(lastWord())).is(other.last(1));
  }

  /** Returns it in snake case, with its last word in the singular. */
  public String singular() {
    return bounded(dropLast(1).plus(of(Plurals.singular(lastWord()))).toString());
  }

  /** Returns it as the type of a relationship: HAS_AUTHOR, but CREATED_BY and FOLLOWS. */
  public String asRelationship() {
    return Vocabulary.isVerb(this) ? upperCase() : "HAS_" + of(singular()).upperCase();
  }

  public String upperCase() {
    return bounded(toString()).toUpperCase(Locale.ROOT);
  }

  boolean hasAny(Set<String> vocabulary) {
    return words.stream().anyMatch(word -> vocabulary.contains(Plurals.singular(word)));
  }

  boolean endsIn(Set<String> vocabulary) {
    return last(1).hasAny(vocabulary);
  }

  boolean isOneOf(Set<String> vocabulary) {
    return size() == 1 && hasAny(vocabulary);
  }

  private String joined() {
    return Plurals.root(String.join("", words));
  }

  private static String bounded(String name) {
    return name.codePointCount(0, name.length()) <= LONGEST_NAME
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME));
  }

  /** Returns it in snake case. */
  @Override
  public String toString() {
    return String.join("_", words);
  }
}
