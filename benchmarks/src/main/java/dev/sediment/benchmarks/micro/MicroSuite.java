package dev.sediment.benchmarks.micro;

import dev.sediment.benchmarks.harness.Measure;
import dev.sediment.benchmarks.harness.RunSettings;
import dev.sediment.benchmarks.harness.Samples;
import dev.sediment.benchmarks.harness.Session;
import dev.sediment.benchmarks.harness.TableRow;
import dev.sediment.benchmarks.harness.Unit;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks, each in a JVM of its own. Their sizes do not follow the scale. */
public final class MicroSuite {
  /** Two timings of the same work rarely differ by more; copying a MemTable would by thousands. */
  private static final double THE_SAME = 0.67;

  private final Session session;

  private MicroSuite(Session session) {
    this.session = session;
  }

  /** Takes the measures that were asked for. */
  public static void run(Session session) {
    MicroSuite suite = new MicroSuite(session);
    if (session.settings().wants(Measure.SEGMENT)) {
      suite.rate("write", "Segment: nodes written, one thread", 500_000);
      suite.rate("scan", "Segment: rows scanned", 1_000_000);
      suite.time(SegmentBenchmark.class, "lookup", "Segment: point lookup", 10e-6);
      suite.time(SegmentBenchmark.class, "bloom", "Segment: bloom check", 100e-9);
      suite.time(SegmentBenchmark.class, "zoneMap", "Segment: zone-map check", 50e-9);
      suite.time(SegmentBenchmark.class, "open", "Segment: open", 1e-3);
    }
    if (session.settings().wants(Measure.COMPACTION)) {
      suite.time(CompactionBenchmark.class, "compact", "Compaction of 1 million nodes", 10);
    }
    if (session.settings().wants(Measure.MEMTABLE)) {
      suite.fullAgainstEmpty("snapshot", "Taking a snapshot");
      suite.fullAgainstEmpty("publish", "Publishing a batch");
    }
    if (session.settings().wants(Measure.LIBRARIES)) {
      suite.againstLibrary("key", "BLAKE3 key of an id", "Commons Codec");
      suite.againstLibrary("event", "JSON event to a change", "Jackson's streaming parser");
      suite.againstLibrary("row", "Debezium record to maps and lists", "Jackson's data binding");
      suite.againstLibrary("properties", "Map to an entity's properties", "Jackson's data binding");
    }
  }

  private void rate(String method, String name, double target) {
    double[] rates =
        seconds(options(SegmentBenchmark.class, method)).map(each -> 1 / each).toArray();
    session.report(new TableRow(name, Unit.PER_SECOND, Samples.of(rates)).target(target));
  }

  private void time(Class<?> type, String method, String name, double target) {
    Samples times = Samples.of(seconds(options(type, method)).toArray());
    session.report(new TableRow(name, Unit.SECONDS, times).target(target));
  }

  private void fullAgainstEmpty(String method, String name) {
    Function<String, Samples> holding =
        bytes ->
            Samples.of(
                seconds(options(MemTableBenchmark.class, method).param("bytes", bytes)).toArray());
    session.report(
        new TableRow(name + ", full MemTable", Unit.SECONDS, holding.apply(MemTableBenchmark.FULL))
            .against("an empty one", holding.apply(MemTableBenchmark.EMPTY))
            .targetRatio(THE_SAME));
  }

  private void againstLibrary(String method, String name, String library) {
    Function<String, Samples> timing =
        each -> Samples.of(seconds(options(LibraryBenchmark.class, each)).toArray());
    session.report(
        new TableRow(name, Unit.SECONDS, timing.apply(method))
            .against(library, timing.apply(method + "ByLibrary")));
  }

  private ChainedOptionsBuilder options(Class<?> type, String method) {
    RunSettings settings = session.settings();
    return new OptionsBuilder()
        .include(Pattern.quote(type.getName() + "." + method) + "$")
        .param("seed", Long.toString(settings.seed()))
        .param("scratch", session.scratch().toString())
        .forks(1)
        .measurementIterations(settings.repetitions())
        .timeUnit(TimeUnit.SECONDS)
        .jvmArgs("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch")
        .jvmArgsAppend(settings.jvmOptions().toArray(String[]::new))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  /** Returns the seconds for one operation, in each iteration. */
  private static DoubleStream seconds(ChainedOptionsBuilder options) {
    try {
      return new Runner(options.build())
          .runSingle().getBenchmarkResults().stream()
              .flatMap(fork -> fork.getIterationResults().stream())
              .mapToDouble(iteration -> iteration.getPrimaryResult().getScore());
    } catch (RunnerException e) {
      throw new IllegalStateException("A JMH benchmark failed", e);
    }
  }
}
