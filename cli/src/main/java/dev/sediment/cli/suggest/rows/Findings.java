package dev.sediment.cli.suggest.rows;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The choices that were made for one table, with their reasons and any doubts, as sentences for the
 * user.
 */
public final class Findings {
  private final Set<String> choices = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();

  public void chose(String sentence) {
    choices.add(sentence);
  }

  public void doubt(String sentence) {
    doubts.add(sentence);
  }

  /** Returns the choices, and then the doubts. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(choices);
    doubts.forEach(doubt -> lines.add("Unsure: " + doubt));
    return lines;
  }
}
