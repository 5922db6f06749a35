package dev.sediment.storage.testing;

import java.util.SplittableRandom;

/** Seeds for random tests: new each run, printed, and repeatable with {@code -Dsediment.seed=N}. */
public final class Seeds {
  public static final boolean SOAK = Boolean.getBoolean("sediment.soak");

  private Seeds() {}

  /** Runs a test with a number of seeds, and names the seed in any failure. */
  public static void run(String name, int quick, int soak, Seeded test) {
    Long given = Long.getLong("sediment.seed");
    long first = given != null ? given : new SplittableRandom().nextLong(1L << 40);
    int count = given != null ? 1 : SOAK ? soak : quick;
    System.out.printf("%s: %d seeds from %d%n", name, count, first);
    for (long seed = first; seed < first + count; seed++) {
      try {
        test.run(seed);
      } catch (Exception | AssertionError e) {
        throw new AssertionError(name + " failed with -Dsediment.seed=" + seed + ": " + e, e);
      }
    }
  }

  @FunctionalInterface
  public interface Seeded {
    void run(long seed) throws Exception;
  }
}
