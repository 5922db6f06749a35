package dev.sediment.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When {@code ./sediment} builds, with a script in Maven's place that notes each call. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo built >> builds
      [ ! -e broken ] || { echo '[ERROR] no good'; exit 1; }
      [ ! -e saving ] || { rm saving; sleep 1; touch cli/src/main/A; }
      rm -rf cli/target/home
      mkdir -p cli/target/home/sediment-1/bin
      cd cli/target/home/sediment-1/bin
      printf '#!/bin/sh\\necho "$PWD|$1"' > sediment
      chmod +x sediment
      """;

  @TempDir Path dir;
  private Path root;

  @BeforeEach
  void layOutSources() throws IOException {
    dir = dir.toRealPath();
    root = dir.resolve("a clone");
    for (String file :
        List.of("pom.xml", "cli/pom.xml", "cli/src/main/A", "cli/src/assembly/a", "config/a")) {
      Files.createDirectories(root.resolve(file).getParent());
      Files.createFile(root.resolve(file));
    }
    Path launcher = Path.of(System.getProperty("sediment.root"), "sediment");
    Files.copy(launcher, root.resolve("sediment"), StandardCopyOption.COPY_ATTRIBUTES);
    Files.writeString(dir.resolve("mvn"), MAVEN).toFile().setExecutable(true);
  }

  @Test
  void buildsOnlyWhenSourcesHaveChangedAndRunsInTheCallersFolder() throws Exception {
    assertThat(run()).endsWith(dir + "|two words\n");
    assertThat(run()).isEqualTo(dir + "|two words\n");
    assertThat(builds()).isEqualTo(1);

    ageEverything();
    Files.writeString(root.resolve("cli/src/main/A"), "edited");
    run();
    assertThat(builds()).isEqualTo(2);

    ageEverything();
    Files.delete(root.resolve("cli/src/main/A"));
    run();
    assertThat(builds()).isEqualTo(3);
  }

  @Test
  void aFailedBuildRunsNothingAndIsTriedAgain() throws Exception {
    run();
    ageEverything();
    Files.writeString(root.resolve("pom.xml"), "edited");
    Files.createFile(root.resolve("broken"));
    assertThat(run()).contains("no good", "the build failed").doesNotContain("two words");

    Files.delete(root.resolve("broken"));
    ageEverything();
    assertThat(run()).endsWith("two words\n");
    assertThat(builds()).isEqualTo(3);
  }

  @Test
  void aSourceThatIsSavedDuringABuildIsBuiltNextTime() throws Exception {
    Files.createFile(root.resolve("saving"));
    run();
    run();
    run();
    assertThat(builds()).isEqualTo(2);
  }

  private String run() throws Exception {
    ProcessBuilder command = new ProcessBuilder(root.resolve("sediment").toString(), "two words");
    command.environment().merge("PATH", dir.toString(), (path, first) -> first + ":" + path);
    Process process = command.directory(dir.toFile()).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }

  private int builds() throws IOException {
    return Files.readAllLines(root.resolve("builds")).size();
  }

  /** Makes the next change newer than the build, however coarse the file system's clock is. */
  private void ageEverything() throws IOException {
    FileTime old = FileTime.from(Instant.now().minusSeconds(60));
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, old);
      }
    }
  }
}
