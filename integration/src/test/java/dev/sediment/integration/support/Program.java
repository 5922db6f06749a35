package dev.sediment.integration.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program that a test runs as a user would, in the C locale, with its output in files. */
public record Program(Process process, Path outFile, Path errFile) implements AutoCloseable {
  /** The launcher in the folder that the build leaves. */
  public static final Path SEDIMENT =
      only(Folders.ROOT.resolve("cli/target/home"), "*").resolve("bin/sediment");

  public static Program start(Object... command) throws IOException {
    return start(Map.of(), command);
  }

  public static Program start(Map<String, String> environment, Object... command)
      throws IOException {
    Path folder = Folders.fresh("program");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    builder.environment().put("LC_ALL", "C");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("SEDIMENT_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    builder.environment().putAll(environment);
    return new Program(builder.start(), folder.resolve("out"), folder.resolve("err"));
  }

  /** Runs a program that must succeed, and returns its lines. */
  public static List<String> run(Object... command) throws Exception {
    try (Program program = start(command)) {
      return program.succeeds();
    }
  }

  /** Skips the test where a program is missing, but never in CI. */
  public static void assumeInstalled(String name) {
    assumeTrue(System.getenv("CI") != null || isInstalled(name), name + " is not installed");
  }

  static boolean isInstalled(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
  }

  public static Path only(Path folder, String glob) {
    try (DirectoryStream<Path> matches = Files.newDirectoryStream(folder, glob)) {
      return matches.iterator().next();
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  public List<String> succeeds() throws Exception {
    assertThat(exitCode()).as("%s%s", err(), out()).isZero();
    return out().lines().toList();
  }

  public int exitCode() throws Exception {
    assertThat(process.waitFor(5, TimeUnit.MINUTES)).as(err()).isTrue();
    return process.exitValue();
  }

  public void awaitOutput(String text) throws IOException {
    QueryClient.await().until(() -> !process.isAlive() || out().contains(text));
    assertThat(out()).as(err()).contains(text);
  }

  public String out() throws IOException {
    return Files.readString(outFile);
  }

  public String err() throws IOException {
    return Files.readString(errFile);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
