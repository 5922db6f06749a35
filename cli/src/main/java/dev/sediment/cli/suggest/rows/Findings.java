package dev.sediment.cli.suggest.rows;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What was chosen for one table and why, and what was unsure. Each is a sentence for the user. */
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
