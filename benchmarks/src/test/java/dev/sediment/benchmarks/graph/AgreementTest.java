package dev.sediment.benchmarks.graph;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.benchmarks.workload.Workload;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.model.Change;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgreementTest {
  private final Workload workload = new Workload(1, 0.001);

  @TempDir Path folder;

  @Test
  void rocksDbHoldsTheSameGraphAsSediment() {
    try (Graph ours = sediment("ours", workload.events());
        Graph rocks = new RocksGraph(folder.resolve("rocks"))) {
      rocks.writeAll(workload.events());
      Agreement.require(workload, ours, rocks);
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Change.PatchEntity.class,
        Change.PatchRelationship.class,
        Change.DeleteEntity.class,
        Change.DeleteRelationship.class
      })
  void noticesAStoreThatIgnores(Class<?> kind) {
    List<Change> rest =
        workload.events().stream().filter(event -> !kind.isInstance(event)).toList();
    try (Graph ours = sediment("ours", workload.events());
        Graph careless = sediment("careless", rest)) {
      assertThatThrownBy(() -> Agreement.require(workload, ours, careless))
          .hasMessageStartingWith("Wrong answer");
    }
  }

  private Graph sediment(String name, List<Change> events) {
    Graph graph = new SedimentGraph(GraphStore.open(folder.resolve(name)));
    graph.writeAll(events);
    return graph;
  }
}
