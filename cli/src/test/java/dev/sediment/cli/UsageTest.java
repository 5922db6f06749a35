package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Command;

class UsageTest {
  @TempDir Path dir;

  static Stream<String> commands() {
    return Arrays.stream(Main.class.getAnnotation(Command.class).subcommands())
        .filter(Subcommand.class::isAssignableFrom)
        .map(command -> command.getAnnotation(Command.class).name());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpHasAnExampleAndTheManualHasEveryOption(String command) throws IOException {
    String help = String.join("\n", Outcome.of(command, "--help").results());
    assertThat(help).contains("Example:\n  sediment " + command);

    Path docs = Path.of(System.getProperty("sediment.root"), "docs");
    String manual =
        Files.readString(docs.resolve("command-line.md"))
            + (command.matches("suggest|demo") ? Files.readString(docs.resolve("suggest.md")) : "");
    assertThat(manual).contains("sediment " + command + " ");
    Arrays.stream(help.substring(0, help.indexOf("Example:")).split("[^a-z0-9-]+"))
        .filter(word -> word.startsWith("--"))
        .forEach(option -> assertThat(manual).contains(option));
  }

  @Test
  void aMistypedCommandOrOptionExitsWithTwo() {
    assertThat(Outcome.of().code()).isEqualTo(2);
    assertThat(Outcome.of().err()).contains("Usage: sediment", "export");
    assertThat(Outcome.of("exprot").err()).contains("exprot", "export");
    Outcome missing = Outcome.of("publish", "--topic", "t", "-");
    assertThat(missing.code()).isEqualTo(2);
    assertThat(missing.err()).contains("--bootstrap-server", "sediment publish --help");
    assertThat(missing.out()).isEmpty();
    Outcome impatient = Outcome.of("query", dir, "g.V()", "--timeout", 0);
    assertThat(impatient.code()).isEqualTo(2);
    assertThat(impatient.err()).contains("--timeout", "above 0");
  }

  @Test
  void theDemoNamesAMissingFileAndCreatesNothing() {
    Outcome.of("demo", "--dir", dir.resolve("d"), "--events", dir.resolve("gone\n.jsonl"))
        .failsWithOneLine("gone .jsonl: no such file");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void theDemoNamesAPortInUse() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      Outcome.of("demo", "--dir", dir, "--port", port)
          .failsWithOneLine("port " + port + " is in use", "--port");
      Outcome.of("demo", "--dir", dir, "--port", 0, "--kafka-port", port)
          .failsWithOneLine("port " + port + " is in use", "--kafka-port");
    }
    int free = Ports.free();
    Outcome.of("demo", "--dir", dir, "--port", free, "--connect-port", free)
        .failsWithOneLine("given twice");
  }

  @Test
  void aBadLineIsNamedBeforeAnythingStartsOrIsSent() throws IOException {
    Path file = dir.resolve("events.jsonl");
    Files.writeString(file, "{\"id\":\"a\",\"type\":\"t\"}\n{\"id\":\"b\"}\n");
    Outcome.of("demo", "--dir", dir.resolve("d"), "--port", 0, "--events", file)
        .failsWithOneLine("events.jsonl", "2", "type");
    assertThat(dir.resolve("d/broker")).doesNotExist();
    Outcome.of("publish", "--bootstrap-server", "127.0.0.1:" + Ports.free(), "--topic", "t", file)
        .failsWithOneLine("events.jsonl", "2", "type");
  }

  @Test
  void theDemoChecksAConfigurationAndItsSamplesBeforeAnythingStarts() throws IOException {
    Path config =
        Files.writeString(
            dir.resolve("c"), "topics=a\nmappings=m\nmappings.m.topic=a\nmappings.m.type=t");
    assertThat(Outcome.of("demo", "--config", config).err()).contains("--config needs --samples");
    assertThat(Outcome.of("demo", "--samples", config).err()).contains("need --config");

    assertThat(demoFails(config, "{'id':1}\n{'id':,}"))
        .contains("line 2", "1 sample cannot be published");
    assertThat(demoFails(config, "{'topic':'b','value':{}}"))
        .contains(
            "does not read the topic \"b\"", "no samples of a topic that the connector reads");
    Files.writeString(config, "mappings=m\nmappings.m.topic.regex=.*\nmappings.m.type=t");
    assertThat(demoFails(config, "{'topic':'a b','value':{}}"))
        .contains("no Kafka topic can be named \"a b\"");
  }

  private String demoFails(Path config, String samples) throws IOException {
    Path file = Files.writeString(dir.resolve("s"), samples.replace('\'', '"'));
    Outcome demo =
        Outcome.of(
            "demo", "--dir", dir.resolve("d"), "--port", 0, "--config", config, "--samples", file);
    assertThat(demo.code()).isEqualTo(1);
    assertThat(dir.resolve("d/broker")).doesNotExist();
    return demo.err();
  }

  @Test
  void theFirstProducerSettingCountsBehindAByteOrderMark() throws IOException {
    String nobody = "--bootstrap-server=127.0.0.1:" + Ports.free();
    for (Charset charset : List.of(UTF_8, UTF_16LE)) {
      Path settings = Files.writeString(dir.resolve("p"), "\uFEFFsecurity.protocol=nope", charset);
      Outcome.of("publish", nobody, "--topic=t", "--producer-config", settings, "-")
          .failsWithOneLine("nope", "security.protocol");
    }
  }

  @Test
  void jsonSettingsBehindOtherTextAreNotTakenForProperties() throws IOException {
    for (String before : List.of("// my sink", "```json")) {
      Path settings = Files.writeString(dir.resolve("sink"), before + "\n{\n\"topics\":\"t\"\n}");
      Outcome.of("map", settings, "-").failsWithOneLine("sink", "must begin with {");
    }
  }

  @Test
  void publishNamesABrokerThatDoesNotAnswer() throws IOException {
    Path impatient = Files.writeString(dir.resolve("p.properties"), "max.block.ms=200");
    String nobody = "127.0.0.1:" + Ports.free();
    Outcome.of(
            "publish",
            "--bootstrap-server",
            nobody,
            "--topic=t",
            "--producer-config",
            impatient,
            "-")
        .failsWithOneLine("no Kafka broker answers at " + nobody);
  }
}
