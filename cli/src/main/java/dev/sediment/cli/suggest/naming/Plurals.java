package dev.sediment.cli.suggest.naming;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The singular of the nouns that tables are commonly named with. */
final class Plurals {
  private static final Set<String> UNCHANGED =
      Set.of("news", "series", "species", "alias", "canvas", "gas", "lens", "dns", "sms", "gps");

  /** Plurals that the rules would get wrong, and that only add an s. */
  private static final Set<String> ONLY_S =
      Set.of(
          "movies cookies calories zombies ties pies caches niches skus menus cpus gpus apis taxis wikis"
              .split(" "));

  private static final Map<String, String> IRREGULAR =
      Map.of(
          "people", "person",
          "children", "child",
          "men", "man",
          "women", "woman",
          "indices", "index",
          "vertices", "vertex",
          "analyses", "analysis",
          "diagnoses", "diagnosis",
          "shelves", "shelf",
          "quizzes", "quiz");

  private static final Pattern SINGULAR_IN_S = Pattern.compile(".*(ss|us|is)");
  private static final Pattern ADDS_ES =
      Pattern.compile(".*(ss|x|sh|ch|status|campus|bonus|virus|alias|hero)es|buses");

  private Plurals() {}

  /** Returns the singular of a word in lower case. */
  static String singular(String word) {
    String irregular = IRREGULAR.get(word);
    if (irregular != null) {
      return irregular;
    } else if (word.length() < 3 || !word.endsWith("s")) {
      return word;
    } else if (ONLY_S.contains(word)) {
      return word.substring(0, word.length() - 1);
    } else if (UNCHANGED.contains(word) || SINGULAR_IN_S.matcher(word).matches()) {
      return word;
    } else if (word.endsWith("ies")) {
      return word.substring(0, word.length() - 3) + "y";
    }
    return word.substring(0, word.length() - (ADDS_ES.matcher(word).matches() ? 2 : 1));
  }

  /** Returns what a noun and its plural have in common, even where {@link #singular} errs. */
  static String root(String word) {
    String singular = singular(word);
    String allButLast = singular.substring(0, Math.max(0, singular.length() - 1));
    if (singular.endsWith("y")) {
      return allButLast + "i";
    }
    return singular.length() > 2 && singular.endsWith("e") ? allButLast : singular;
  }
}
