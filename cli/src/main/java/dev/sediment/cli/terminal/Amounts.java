package dev.sediment.cli.terminal;

import java.util.Locale;

/** Numbers for people, the same in every locale. */
public final class Amounts {
  private Amounts() {}

  /** Returns a count with its noun, such as "1 file" or "1,200 files". */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
