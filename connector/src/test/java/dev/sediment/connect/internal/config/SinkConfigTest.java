package dev.sediment.connect.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.GraphStore;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SinkConfigTest {
  @Test
  void findsMisspeltSettingsButNotThoseOfConnectOrKafka() {
    Map<String, String> settings = new HashMap<>();
    for (String name :
        List.of(
            "store.dir",
            "query.port",
            "query.prot",
            "store.shared.url",
            "kafka.client.id",
            "mappings.m.type",
            "topics",
            "errors.tolerance",
            SinkConfig.TASK_COUNT)) {
      settings.put(name, "1");
    }
    assertThat(new SinkConfig(settings).unknownSettings())
        .containsExactly("query.prot", "store.shared.url");
  }

  @ParameterizedTest
  @CsvSource({", 268435456", "-1, 268435456", "0, 0", "4096, 4096"})
  void theIndexBudgetReachesTheStore(String setting, long bytes, @TempDir Path folder) {
    Map<String, String> settings = new HashMap<>(Map.of("store.dir", folder.toString()));
    settings.put("index.budget.bytes", setting);

    try (GraphStore store = GraphStore.open(folder, new SinkConfig(settings).storeOptions())) {
      assertThat(store.indexStats().budgetBytes()).isEqualTo(bytes);
    }
  }
}
