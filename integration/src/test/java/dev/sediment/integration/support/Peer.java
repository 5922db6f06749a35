package dev.sediment.integration.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A server in a child process, which ends when this JVM does, however that comes about. */
public final class Peer implements AutoCloseable {
  private final Process shell;
  private final Path log;

  /** The signal is the one that ends the server at once. */
  public Peer(List<String> server, String signal, Path log) {
    String tether = "\"$@\" & read -r _; kill -" + signal + " $!; wait";
    List<String> command = new ArrayList<>(List.of("sh", "-c", tether, "sh"));
    command.addAll(server);
    this.log = log;
    shell = start(new ProcessBuilder(command).redirectOutput(log.toFile()));
  }

  /** Runs a program that must succeed, and returns its output. */
  public static String run(List<String> command, String input) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(variable -> variable.startsWith("PG"));
    try {
      Path file = Files.writeString(Files.createTempFile("sediment", ".in"), input);
      Process process = start(builder.redirectInput(file.toFile()));
      Files.delete(file);
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.onExit().join().exitValue()).as("%s: %s", command, output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends the server a signal, such as STOP or CONT. */
  public void signal(String name) {
    long pid = shell.children().findAny().orElseThrow().pid();
    run(List.of("sh", "-c", "kill -" + name + " " + pid), "");
  }

  public Path log() {
    return log;
  }

  @Override
  public void close() throws IOException {
    shell.getOutputStream().close();
    shell.onExit().join();
  }

  private static Process start(ProcessBuilder builder) {
    try {
      // The user that PostgreSQL runs as may have no access to the source tree.
      return builder.directory(Path.of("/").toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
