package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs commands of the manual one at a time, with the real {@code sh}, {@code curl} and {@code jq}.
 * Whatever address a command names, {@code curl} connects only to a server of the test.
 */
final class ExampleShell implements AutoCloseable {
  private static final String CURL =
      """
      curl() {
        command curl -q -sS --noproxy '*' --connect-to "::127.0.0.1:$SERVER_PORT" \
          -w '%{stderr}HTTP status %{http_code}\\n' "$@"
      }
      """;
  private static final String SEDIMENT =
      """
      #!/bin/sh
      exec java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC dev.sediment.cli.Main "$@"
      """;
  private static final Pattern ASSIGNMENT = Pattern.compile("(?s)(\\w+)=\\$\\((.*)\\)");
  private static final Pattern BACKGROUND = Pattern.compile("(?s)(.*--port )(\\d+)(.*)&");
  private static final Pattern ADDRESS = Pattern.compile("localhost:(\\d+)");
  private static final Pattern STATUS = Pattern.compile("HTTP status (\\d+)");

  /**
   * What a command did.
   *
   * @param printsAnswer false for a command that only prepares later ones
   */
  record Result(String output, List<Integer> httpStatuses, boolean printsAnswer) {}

  private final Path folder;
  private final Map<String, String> variables = new HashMap<>();
  private final List<Process> started = new ArrayList<>();

  /** The real port for each port that the manual names. */
  private final Map<String, Integer> ports = new HashMap<>();

  ExampleShell(Path folder, int serverPort) throws IOException {
    this.folder = folder;
    ports.put("8484", serverPort);
    Files.writeString(folder.resolve("sediment"), SEDIMENT).toFile().setExecutable(true);
    Path jdk = Path.of(System.getProperty("java.home"), "bin");
    variables.put("PATH", jdk + File.pathSeparator + System.getenv("PATH"));
    variables.put("CLASSPATH", System.getProperty("java.class.path"));
  }

  /** In CI a missing program must fail the test, and not skip it. */
  static boolean isAvailable() {
    return "true".equals(System.getenv("CI"))
        || Stream.of("sh", "curl", "jq").allMatch(ExampleShell::isOnPath);
  }

  /** Runs a command, which must exit with 0, or starts a server if it ends in {@code &}. */
  Result run(String command) throws IOException, InterruptedException {
    Matcher background = BACKGROUND.matcher(command);
    if (background.matches()) {
      ports.put(background.group(2), serve(background.group(1) + 0 + background.group(3)));
      return new Result("", List.of(), false);
    }
    Matcher assignment = ASSIGNMENT.matcher(command);
    if (assignment.matches()) {
      Result result = run(assignment.group(2));
      variables.put(assignment.group(1), result.output());
      return new Result(result.output(), result.httpStatuses(), false);
    }
    Path out = Files.createTempFile(folder, "out", null);
    Path err = Files.createTempFile(folder, "err", null);
    Process process = start(shell(command).redirectOutput(out.toFile()), err);
    int code = process.waitFor();
    String errors = Files.readString(err);
    assertThat(code).as("%s%n%s", command, errors).isZero();
    return new Result(
        Files.readString(out).strip(),
        STATUS.matcher(errors).results().map(status -> Integer.valueOf(status.group(1))).toList(),
        !command.startsWith("keytool "));
  }

  @Override
  public void close() {
    for (Process process : started) {
      List<ProcessHandle> family =
          Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
      family.forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
    }
  }

  /** Starts {@code sediment serve}, and returns its port once it listens. */
  private int serve(String command) throws IOException {
    Path err = Files.createTempFile(folder, "err", null);
    String line = start(shell(command), err).inputReader(UTF_8).readLine();
    assertThat(line).as("%s%n%s", command, Files.readString(err)).startsWith("Serving ");
    return URI.create(line.substring("Serving ".length())).getPort();
  }

  private ProcessBuilder shell(String command) {
    ProcessBuilder shell = new ProcessBuilder("sh", "-uc", CURL + command);
    shell.environment().keySet().removeIf(name -> name.startsWith("SEDIMENT_"));
    shell.environment().putAll(variables);
    Matcher address = ADDRESS.matcher(command);
    if (address.find()) {
      assertThat(ports)
          .as("the ports that are served for " + command)
          .containsKey(address.group(1));
      shell.environment().put("SERVER_PORT", ports.get(address.group(1)).toString());
    }
    return shell.directory(folder.toFile());
  }

  private Process start(ProcessBuilder shell, Path err) throws IOException {
    Process process = shell.redirectError(err.toFile()).start();
    started.add(process);
    return process;
  }

  private static boolean isOnPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }
}
