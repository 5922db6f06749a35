package dev.sediment.connect;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphSinkConnectorTest {
  private final GraphSinkConnector connector = new GraphSinkConnector();
  private final Map<String, String> settings = new HashMap<>();
  @TempDir Path folder;

  @BeforeEach
  void validSettings() {
    settings.put("store.dir", folder.resolve("store").toString());
    settings.put("kafka.bootstrap.servers", "127.0.0.1:9092");
  }

  @ParameterizedTest
  @CsvSource({
    "store.dir, ' '",
    "memtable.flush.bytes, 0",
    "memtable.flush.bytes, 64MB",
    "memtable.flush.bytes, 2147483648",
    "memtable.flush.interval.ms, -1",
    "memtable.flush.interval.ms, 9223372036854775807",
    "compaction.segment.threshold, 0",
    "index.properties, 'a,,b'",
    "kafka.bootstrap.servers, ''",
    "kafka.bootstrap.servers, broker",
    "kafka.bootstrap.servers, broker:99999999999",
    "kafka.request.timeout.ms, soon",
    "offset.gap.policy, ignore",
    "store.shared.uri, /mnt/graph",
    "store.shared.uri, file:graph",
    "store.shared.uri, file://mnt/graph",
    "store.shared.uri, 'file:///my graph'",
    "store.shared.uri, gs://bucket",
    "store.shared.uri, s3:///prefix",
    "store.shared.uri, s3://key:secret@bucket",
    "store.shared.s3.endpoint, 127.0.0.1:9000",
    "query.enabled, maybe",
    "query.host, ''",
    "query.port, 65536",
    "query.token, 'two words'",
    "query.tls.keystore, /no/such/file",
    "query.cors.origins, 'https://a.example, b.example'",
    "query.cors.origins, 'https://a.example,'",
    "query.cors.origins, *",
    "query.timeout.ms, 0",
    "query.after.failure.ms, -1",
    "mappings, 'two words'",
    "mappings.unlisted.type, order",
  })
  void aBadSettingIsReportedOnItsOwnField(String name, String value) {
    settings.put(name, value);
    assertThat(badFields()).containsExactly(name);
    assertThat(connector.validate(settings).configValues())
        .flatMap(ConfigValue::errorMessages)
        .singleElement()
        .asString()
        .contains(name);
  }

  @ParameterizedTest
  @CsvSource({
    "store.shared.uri, ''",
    "store.shared.uri,",
    "store.shared.uri, file:/mnt/graph",
    "store.shared.uri, s3://bucket/a/b",
    "kafka.bootstrap.servers, 'PLAINTEXT://a:1, [::1]:2'",
    "offset.gap.policy, SKIP",
    "query.host, ::1",
    "query.cors.origins, 'https://a.example/, http://localhost:3000'",
    "query.token, ''",
  })
  void aGoodSettingPasses(String name, String value) {
    settings.put(name, value);
    assertThat(badFields()).isEmpty();
  }

  @Test
  void settingsAreCheckedAgainstEachOther() throws IOException {
    settings.remove("kafka.bootstrap.servers");
    settings.put("query.host", "0.0.0.0");
    settings.put("store.shared.uri", folder.toUri().toString());
    assertThat(badFields())
        .containsExactlyInAnyOrder("kafka.bootstrap.servers", "query.token", "store.shared.uri");

    settings.put("offset.gap.policy", "skip");
    settings.put("query.allow.anonymous", "true");
    settings.remove("store.shared.uri");
    assertThat(badFields()).isEmpty();

    Files.createFile(folder.resolve("store"));
    assertThat(badFields()).containsExactly("store.dir");
  }

  @Test
  void onlyASharedLocationAllowsSeveralTasks() {
    connector.start(settings);
    assertThat(connector.taskConfigs(5)).hasSize(1);

    settings.put("store.shared.uri", "s3://bucket");
    connector.start(settings);
    assertThat(connector.taskConfigs(5))
        .hasSize(5)
        .allSatisfy(task -> assertThat(task).containsAllEntriesOf(settings));
  }

  private List<String> badFields() {
    return connector.validate(settings).configValues().stream()
        .filter(value -> !value.errorMessages().isEmpty())
        .map(ConfigValue::name)
        .toList();
  }
}
