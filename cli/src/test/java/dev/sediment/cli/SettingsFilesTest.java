package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.samples.ConnectorFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Configurations as people write them. A standalone worker reads them with Utils.loadProps. */
class SettingsFilesTest {
  private static final String MAPPING = "# Für Gäste\nmappings=p\nmappings.p.topic=t\n";

  @TempDir Path folder;

  @Test
  void warnsOfUtf8AndNamesAnEscapeThatTheWorkerReadsAlike() throws IOException {
    Path config = config(MAPPING + "mappings.p.type=café", UTF_8);
    assertThat(asWorker(config)).isEqualTo("cafÃ©");
    Outcome outcome = map(config);
    assertThat(outcome.results()).singleElement().asString().contains("\"café\"");
    assertThat(outcome.err())
        .hasLineCount(1)
        .contains(config + ", line 4: ", "ISO 8859-1", "cafÃ©", "write caf\\u00e9,");

    assertReadAlike(config(MAPPING + "mappings.p.type=caf\\u00e9", UTF_8));
  }

  @Test
  void takesIso88591AsTheWorkerDoes() throws IOException {
    assertReadAlike(config(MAPPING + "mappings.p.type=café", ISO_8859_1));
  }

  @Test
  void splitsAFileAsTheWorkerDoes() throws IOException {
    Path config =
        config(
            "# c\\\na=1,\\\r\n  # 2,\\\n\n! c\n b : x\\\\\rc\n\\\n d\\ e=\\t\na=3\\", ISO_8859_1);
    assertThat(ConnectorFile.read(config))
        .hasSize(4)
        .isEqualTo(Utils.propsToStringMap(Utils.loadProps(config.toString())));
  }

  @Test
  void warnsOfAnEncodingThatTheWorkerCannotRead() throws IOException {
    String text = "mappings=p\nmappings.p.topic=t\nmappings.p.type=x";
    assertThat(map(config(text, UTF_16)).err()).contains("line 1", "UTF-16");
    Path marked = config("\uFEFF" + text, UTF_8);
    assertThat(Utils.loadProps(marked.toString())).doesNotContainKey("mappings");
    assertThat(map(marked).err()).contains("line 1", "byte-order mark");
  }

  @Test
  void aWarningRepeatsNoSecret() throws IOException {
    Path config = config(MAPPING + "mappings.p.type=x\nssl.key.password=sésame", UTF_8);
    assertThat(map(config).err()).contains("line 5", "ssl.key.password").doesNotContain("same");
  }

  @Test
  void namesTheLineOfAMalformedEscape() throws IOException {
    Path config = config(MAPPING + "store.dir=C:\\users\\me", UTF_8);
    map(config).failsWithOneLine(config + ", line 4: ", "each backslash twice");
    Outcome.of(
            "publish",
            "--bootstrap-server=127.0.0.1:1",
            "--topic=t",
            "--sample",
            "--producer-config",
            config)
        .failsWithOneLine(config + ", line 4: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.dir=C:\\temp\\new", "topics.regex=t\\d*"})
  void warnsOfABackslashThatIsLost(String setting) throws IOException {
    String start = MAPPING + "mappings.p.type=x\n";
    assertThat(map(config(start + setting, UTF_8)).err()).contains("line 5", "backslash");
    assertThat(map(config(start + setting.replace("\\", "\\\\"), UTF_8)).err()).isEmpty();
  }

  @Test
  void namesTheLineOfAFaultInJson() throws IOException {
    assertRefused("{\n'a':'1',\n'b':'2',\n}", "line 3: not valid JSON: a trailing comma before }");
    assertRefused("{\n'a':'1'\n'b':'2'\n}", "line 3: not valid JSON");
    assertRefused("{\n'a':'C:\\users'\n}", "line 2: not valid JSON");
    assertRefused("{\n'a':'1'\n\n", "line 2: not valid JSON: it ends");
    assertRefused("{'a':'1'}\n{'b':'2'}", "line 2: not valid JSON: more follows");
    assertRefused("{'config':{\n'topics':['t']}}", "line 2: topics must be text");
    assertRefused("{\n'a':'é'}", "line 2: not valid UTF-8");
  }

  @Test
  void namesTheLineOfAWrongMapping() throws IOException {
    Path config = config(MAPPING + "mappings.p.type=x\nmappings.p.id={a}{b}", UTF_8);
    assertThat(map(config).err()).startsWith(config + ", line 5: mappings.p.id: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \n", "# to do\n", "{}", "{\"name\":\"n\",\"config\":{}}"})
  void anEmptyConfigurationIsNotTheFaultOfTheSamples(String text) throws IOException {
    Path config = config(text, UTF_8);
    map(config).failsWithOneLine(config + ": the configuration is empty");
  }

  private void assertRefused(String json, String message) throws IOException {
    Path config = config(json.replace('\'', '"'), ISO_8859_1);
    map(config).failsWithOneLine(config + ", " + message);
  }

  private void assertReadAlike(Path config) throws IOException {
    assertThat(asWorker(config)).isEqualTo("café");
    Outcome outcome = map(config);
    assertThat(outcome.results()).singleElement().asString().contains("\"café\"");
    assertThat(outcome.err()).isEmpty();
  }

  private static String asWorker(Path config) throws IOException {
    return Utils.loadProps(config.toString()).getProperty("mappings.p.type");
  }

  private Outcome map(Path config) throws IOException {
    return Outcome.of("map", config, Files.writeString(folder.resolve("rows"), "{\"id\":1}"));
  }

  private Path config(String text, Charset charset) throws IOException {
    return Files.writeString(folder.resolve("sink"), text, charset);
  }
}
