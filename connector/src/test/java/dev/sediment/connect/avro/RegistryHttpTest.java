package dev.sediment.connect.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOError;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.data.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryHttpTest {
  private FakeRegistry registry;
  private byte[] record;

  @BeforeEach
  void start() throws IOException {
    registry = new FakeRegistry();
    record = registry.record("'string'", "'a'");
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void waitsOutEveryKindOfOutage() {
    registry.faults.addAll(List.of(500, 503, 429, 404, 200, 302, 401, FakeRegistry.SILENCE));
    assertReads(registry.converter("http.read.timeout.ms", "500"));
    assertThat(registry.faults).isEmpty();
  }

  @Test
  void triesEachUrl() throws IOException {
    try (FakeRegistry down = new FakeRegistry()) {
      down.faults.addAll(Collections.nCopies(100, 503));
      assertReads(
          registry.converter("schema.registry.url", down.url() + "," + registry.url() + "/"));
      assertThat(down.paths).hasSize(1);
    }
  }

  /** Connect tolerates exceptions and skips their records, so these must be errors. */
  @Test
  void whenWaitingIsOverItFailsTheTaskAndNotTheRecord() {
    registry.faults.addAll(Collections.nCopies(6, 401));
    String url = registry.url().replace("//", "//user:secret@");
    assertFatal(registry.converter("schema.registry.url", url), "credentials");

    registry.faults.addAll(Collections.nCopies(3, 503));
    assertFatal(registry.converter("schema.registry.outage.timeout.ms", "0"), "Gave up");

    AvroConverter closed = registry.converter();
    closed.close();
    assertFatal(closed, "Closed");

    Thread.currentThread().interrupt();
    assertFatal(registry.converter(), "Interrupted");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void sendsCredentialsUnderConfluentsNames() {
    assertReads(
        registry.converter(
            "basic.auth.credentials.source", "USER_INFO",
            "schema.registry.basic.auth.user.info", "u:p+@"));
    assertReads(
        registry.converter("schema.registry.url", registry.url().replace("//", "//u:p+%40@")));
    assertReads(
        registry.converter(
            "bearer.auth.credentials.source", "STATIC_TOKEN", "bearer.auth.token", "tok"));
    assertThat(registry.headers)
        .map(headers -> headers.getFirst("Authorization"))
        .containsExactly("Basic dTpwK0A=", "Basic dTpwK0A=", "Bearer tok");
  }

  @Test
  void refusesSettingsThatCannotWork() {
    for (String[] settings :
        List.of(
            new String[] {"schema.registry.url", ""},
            new String[] {"schema.registry.url", "registry:8081"},
            new String[] {"basic.auth.credentials.source", "USER_INFO"},
            new String[] {"bearer.auth.token", "a\r\nb: c"},
            new String[] {"value.subject.name.strategy", "Mine"})) {
      assertThatThrownBy(() -> registry.converter(settings)).isInstanceOf(ConfigException.class);
    }
  }

  @Test
  void namesSubjectsByTheStrategy() {
    String strategy = "io.confluent.kafka.serializers.subject.TopicRecordNameStrategy";
    registry.converter().fromConnectData("t", Schema.STRING_SCHEMA, "a");
    registry
        .converter("value.subject.name.strategy", strategy, "auto.register.schemas", "false")
        .fromConnectData("t", Schema.STRING_SCHEMA, "a");
    assertThat(registry.paths).containsExactly("/subjects/t-value/versions", "/subjects/t-string");
  }

  @Test
  void checksTheCertificateAgainstTheTrustStore(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("registry.p12");
    List<String> keytool = new ArrayList<>();
    keytool.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=registry"));
    keytool.addAll(List.of("-ext", "san=ip:127.0.0.1", "-storepass", "changeit"));
    keytool.addAll(List.of("-keystore", store.toString()));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(KeyStore.getInstance(store.toFile(), password), password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);

    try (FakeRegistry secure = FakeRegistry.withTls(context)) {
      secure.schemas.addAll(registry.schemas);
      assertFatal(secure.converter(), "TLS");
      assertReads(
          secure.converter(
              "schema.registry.ssl.truststore.location",
              store.toString(),
              "schema.registry.ssl.truststore.password",
              "changeit"));
    }
  }

  private void assertReads(AvroConverter converter) {
    assertThat(converter.toConnectData("t", record).value()).isEqualTo("a");
  }

  private void assertFatal(AvroConverter converter, String cause) {
    assertThatThrownBy(() -> converter.toConnectData("t", record))
        .isInstanceOf(IOError.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }
}
