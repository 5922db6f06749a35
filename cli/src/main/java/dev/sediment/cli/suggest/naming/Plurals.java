package dev.sediment.cli.suggest.naming;

import java.util.Map;
import java.util.Set;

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

  private Plurals() {}

  /** Returns the singular of a word in lower case. */
  static String singular(String word) {
    String irregular = IRREGULAR.get(word);
    if (irregular != null) {
      return irregular;
    } else if (ONLY_S.contains(word)) {
      return word.substring(0, word.length() - 1);
    } else if (word.length() < 3 || UNCHANGED.contains(word) || word.matches(".*(ss|us|is)")) {
      return word;
    } else if (word.endsWith("ies")) {
      return word.substring(0, word.length() - 3) + "y";
    } else if (word.matches(".*(ss|x|sh|ch|status|campus|bonus|virus|alias|hero)es|buses")) {
      return word.substring(0, word.length() - 2);
    }
    return word.endsWith("s") ? word.substring(0, word.length() - 1) : word;
  }

  /** Returns what a noun and its plural have in common, even where {@link #singular} errs. */
  static String root(String word) {
    return singular(word).replaceFirst("(ie|y)$", "i").replaceFirst("(?<=..)e$", "");
  }
}
