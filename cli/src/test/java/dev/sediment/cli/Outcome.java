package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/** What a command did, run in this JVM. */
record Outcome(int code, String out, String err) {
  static Outcome of(Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code =
        Main.run(
            new Terminal(InputStream.nullInputStream(), out, err),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  List<String> results() {
    assertThat(code).as(err).isZero();
    return out.lines().toList();
  }

  void failsWithOneLine(String... parts) {
    assertThat(err).startsWith("sediment: ").hasLineCount(1).contains(parts);
    assertThat(code).isEqualTo(1);
  }
}
