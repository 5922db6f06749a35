package dev.sediment.connect.mapping.watch;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/**
 * Finds, among the offered names, the likeliest correction of a misspelt one. Letter case and
 * punctuation are ignored, so {@code customerId} is nearest to {@code customer_id}. Beyond that, it
 * allows one edit for every three letters, and at most three.
 */
final class NearestName {
  private static final int MAX_EDITS = 3;
  private static final LevenshteinDistance EDITS = new LevenshteinDistance(MAX_EDITS);

  private @Nullable String best;
  private int bestEdits = Integer.MAX_VALUE;

  /**
   * Compares the names that stand where one was looked for.
   *
   * @param spelling says how a mapping would refer to one of them
   */
  void offer(String wanted, Collection<?> names, UnaryOperator<String> spelling) {
    String target = letters(wanted);
    int allowed = Math.min(MAX_EDITS, target.length() / 3);
    for (Object candidate : names) {
      if (bestEdits > 0
          && candidate instanceof String name
          && name.length() <= 2 * wanted.length() + MAX_EDITS) {
        int edits = edits(target, letters(name));
        if (edits >= 0 && edits <= allowed && edits < bestEdits) {
          best = spelling.apply(name);
          bestEdits = edits;
        }
      }
    }
  }

  Optional<String> get() {
    return Optional.ofNullable(best);
  }

  /** Returns -1 for too many. Two letters that have changed places are one edit. */
  private static int edits(String first, String second) {
    int edits = EDITS.apply(first, second);
    boolean swapped =
        edits == 2
            && Arrays.equals(first.chars().sorted().toArray(), second.chars().sorted().toArray());
    return swapped ? 1 : edits;
  }

  private static String letters(String name) {
    StringBuilder letters = new StringBuilder(name.length());
    name.codePoints().filter(Character::isLetterOrDigit).forEach(letters::appendCodePoint);
    return letters.isEmpty() ? name : letters.toString().toLowerCase(Locale.ROOT);
  }
}
