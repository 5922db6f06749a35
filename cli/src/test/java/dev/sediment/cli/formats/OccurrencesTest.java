package dev.sediment.cli.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class OccurrencesTest {
  @Test
  void countsSurviveGrowth() throws IOException {
    try (Occurrences seen = new Occurrences()) {
      for (int round = 1; round <= 2; round++) {
        for (int i = 0; i < 20_000; i++) {
          assertThat(seen.add("id" + i)).isEqualTo(round);
          seen.add("hot");
        }
      }
      assertThat(seen.add("hot")).isEqualTo(40_001);
    }
  }
}
