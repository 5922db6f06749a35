package dev.sediment.benchmarks.micro;

import dev.sediment.benchmarks.workload.Workload;
import dev.sediment.storage.StoreOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What {@link MicroSuite} tells every benchmark. */
@State(Scope.Benchmark)
public abstract class Fixture {
  /** Neither flushes nor compacts until it is told to. */
  static final StoreOptions IDLE =
      StoreOptions.DEFAULTS
          .withFlushBytes(1 << 30)
          .withFlushInterval(Duration.ofDays(1))
          .withCompactionThreshold(Integer.MAX_VALUE);

  /** The workload's seed. */
  @Param("1")
  public long seed;

  /** Where to write. */
  @Param("target")
  public String scratch = "";

  Workload workload() {
    return new Workload(seed, 1);
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(Path.of(scratch), "jmh");
  }
}
