package dev.sediment.query.gremlin.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.query.internal.limits.ResultLimit;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GremlinEngineTest {
  private static final String NEEDS_MEGABYTES =
      "g.inject('a').repeat(concat(identity())).times(19).length()";

  private final MemoryPool pool = new MemoryPool(32 << 20);
  private final GremlinEngine engine = new GremlinEngine(pool.part(16 << 20));

  @Test
  void aQueryIsBusyWhileOtherWorkHoldsThePoolButASmallOneRuns(@TempDir Path folder) {
    try (GraphStore store = GraphStore.open(folder);
        Snapshot snapshot = store.snapshot()) {
      try (MemoryPool.Share others = pool.newExactShare()) {
        others.resize(pool.capacity());

        assertThatThrownBy(() -> run(snapshot, NEEDS_MEGABYTES))
            .isInstanceOfSatisfying(
                QueryFailure.class, e -> assertThat(e.fault()).isEqualTo(QueryFailure.Fault.BUSY));
        assertThat(run(snapshot, "g.inject(1)")).containsExactly("1");
      }

      assertThat(run(snapshot, NEEDS_MEGABYTES)).containsExactly("524288");
      assertThat(pool.used()).isZero();
    }
  }

  private List<String> run(Snapshot snapshot, String gremlin) {
    List<String> results = new ArrayList<>();
    try (Deadline deadline = new Deadline()) {
      engine.run(
          snapshot,
          QueryScript.of(gremlin, Map.of()),
          deadline,
          cursor -> {
            while (cursor.advance()) {
              results.add(new String(cursor.toJson(new ResultLimit(1000, "")), UTF_8));
            }
          });
    }
    return results;
  }
}
