package dev.sediment.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.schemas.EventJson;
import dev.sediment.schemas.EventKeys;
import dev.sediment.storage.model.Change;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Holds the workload to what the documentation says of it. */
class WorkloadTest {
  private final Workload workload = new Workload(1, 0.01);

  @Test
  void dependsOnTheSeedAlone() {
    assertThat(new Workload(1, 0.01).updates()).isEqualTo(workload.updates());
    assertThat(new Workload(2, 0.01).updates()).isNotEqualTo(workload.updates());
  }

  @Test
  void hasTheStatedSize() {
    Workload usual = new Workload(1, 1);
    assertThat(usual.entities()).isEqualTo(500_000);
    assertThat(usual.load().size()).isEqualTo(2_000_000);
    assertThat(usual.updates().size()).isEqualTo(200_000);
    for (int first : new int[] {250_000, 1_000_000}) {
      List<Change> some = usual.load().subList(first, first + 1000);
      assertThat(
              some.stream()
                  .mapToInt(event -> EventJson.toEvent(event).length)
                  .average()
                  .orElseThrow())
          .isBetween(185.0, 215.0);
    }
  }

  @Test
  void hasHubs() {
    Map<String, Long> incoming =
        workload.load().subList(workload.entities(), workload.load().size()).stream()
            .map(event -> ((Change.UpsertRelationship) event).relationship().to())
            .collect(Collectors.groupingBy(id -> id, Collectors.counting()));
    assertThat(Collections.max(incoming.values())).isGreaterThan(500);
  }

  @Test
  void neverWritesAnEntityThatItMayDelete() {
    Set<String> written =
        workload.updates().stream()
            .filter(event -> !(event instanceof Change.DeleteEntity))
            .map(EventKeys::of)
            .collect(Collectors.toSet());
    assertThat(workload.deleted()).isNotEmpty().isSubsetOf(workload.deletable());
    assertThat(written).doesNotContainAnyElementsOf(workload.deletable());
  }
}
