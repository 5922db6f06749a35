package dev.sediment.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import dev.sediment.benchmarks.cypher.CypherSuite;
import dev.sediment.benchmarks.embedded.EmbeddedSuite;
import dev.sediment.benchmarks.embedded.SizeSuite;
import dev.sediment.benchmarks.gremlin.GremlinSuite;
import dev.sediment.benchmarks.harness.Folders;
import dev.sediment.benchmarks.harness.Measure;
import dev.sediment.benchmarks.harness.Measure.Suite;
import dev.sediment.benchmarks.harness.RunSettings;
import dev.sediment.benchmarks.harness.Samples;
import dev.sediment.benchmarks.harness.Session;
import dev.sediment.benchmarks.harness.TableRow;
import dev.sediment.benchmarks.kafka.KafkaSuite;
import dev.sediment.benchmarks.kafka.MixedSuite;
import dev.sediment.benchmarks.kafka.TenfoldSuite;
import dev.sediment.benchmarks.kafka.ViewSuite;
import dev.sediment.benchmarks.micro.MicroSuite;
import dev.sediment.benchmarks.shared.Commits;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs each suite in a fresh JVM, which is this class again, and prints the table. */
@Command(
    name = "benchmarks/run",
    sortOptions = false,
    description = "Measures Sediment and its peers, and prints a Markdown table.")
public final class BenchmarkRunner implements Callable<Integer> {
  private static final String TABLE = "table.md";

  @Mixin private RunSettings settings;

  @Option(
      names = "--dir",
      description = "Where to make the scratch folder. Default: benchmarks/target.")
  private Path parent = Path.of(System.getProperty("sediment.root", "."), "benchmarks", "target");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this.")
  boolean help;

  @Option(names = "--suite", hidden = true)
  private @Nullable Suite suite;

  @Option(names = "--scratch", hidden = true)
  private Path scratch;

  @Spec private CommandSpec spec;

  private BenchmarkRunner() {}

  /** Exits with 1 if a suite failed or an answer was wrong. A missed target is no failure. */
  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new BenchmarkRunner())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Optional<String> problem = settings.problem();
    if (problem.isPresent()) {
      throw new ParameterException(spec.commandLine(), problem.get());
    }
    if (suite == null) {
      return runAll();
    }
    endWithParent();
    Path folder = Files.createDirectory(scratch.resolve(suite.name().toLowerCase(Locale.ROOT)));
    Session session = new Session(settings, folder, scratch.resolve(TABLE));
    switch (suite) {
      case EMBEDDED -> EmbeddedSuite.run(session);
      case GREMLIN -> GremlinSuite.run(session);
      case CYPHER -> CypherSuite.run(session);
      case KAFKA -> KafkaSuite.run(session);
      case VIEWS -> ViewSuite.run(session);
      case MIXED -> MixedSuite.run(session);
      case SHARED -> Commits.run(session);
      case MICRO -> MicroSuite.run(session);
      case SIZES -> SizeSuite.run(session);
      case TENFOLD -> TenfoldSuite.run(session);
    }
    Folders.delete(folder);
    return 0;
  }

  /** Stopping the command must not leave a suite behind; its broker and worker end with it. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private static void endWithParent() {
    ProcessHandle.current()
        .parent()
        .ifPresent(command -> command.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
  }

  private int runAll() throws IOException, InterruptedException {
    long start = System.nanoTime();
    scratch = Files.createTempDirectory(Files.createDirectories(parent), "run-").toAbsolutePath();
    Path table = Files.writeString(scratch.resolve(TABLE), TableRow.HEADER);
    List<Suite> wanted =
        Stream.of(Measure.values()).filter(settings::wants).map(Measure::suite).distinct().toList();
    List<Suite> failed = new ArrayList<>();
    for (Suite next : wanted) {
      if (fork(next).waitFor() != 0) {
        failed.add(next);
      }
    }
    System.out.println(Files.readString(table));
    System.out.println(conditions(Samples.secondsSince(start)));
    if (!failed.isEmpty()) {
      System.err.println("Failed: " + failed + ". The files and logs are in " + scratch);
      return 1;
    }
    Folders.delete(scratch);
    return 0;
  }

  private Process fork(Suite next) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xms" + next.heap(), "-Xmx" + next.heap(), "-Dfile.encoding=UTF-8"));
    command.add("-Dsediment.root=" + System.getProperty("sediment.root", "."));
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=error");
    command.add("-Dhttp.maxConnections=64"); // So that every HTTP client keeps its connection.
    if (next != Suite.MICRO) { // JMH forks again, and takes the options there.
      command.addAll(settings.jvmOptions());
    }
    command.addAll(List.of("-cp", classPath(next), BenchmarkRunner.class.getName()));
    command.addAll(List.of("--suite=" + next, "--scratch=" + scratch));
    command.addAll(spec.commandLine().getParseResult().originalArgs());
    return new ProcessBuilder(command).inheritIO().start();
  }

  /** Neo4j's version of ANTLR has to come before TinkerPop's, which those suites do not run. */
  private String classPath(Suite next) {
    Path antlr =
        Path.of(
            System.getProperty("sediment.root", "."), "benchmarks", "target", "neo4j-antlr.jar");
    String first =
        ((next == Suite.EMBEDDED || next == Suite.CYPHER) && settings.neo4j())
            ? antlr + File.pathSeparator
            : "";
    return first + System.getProperty("java.class.path");
  }

  private String conditions(double seconds) {
    long memory =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    return String.format(
        Locale.ROOT,
        "Scale %s, seed %d. %d cores, %.0f GiB, %s on %s, Java %s. The run took %.0f s.",
        settings.scale(),
        settings.seed(),
        Runtime.getRuntime().availableProcessors(),
        memory / (double) (1 << 30),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        System.getProperty("java.version"),
        seconds);
  }
}
