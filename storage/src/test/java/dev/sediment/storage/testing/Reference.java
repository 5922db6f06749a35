package dev.sediment.storage.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files that RFDB wrote, and the independent checker. Tests skip where they are missing. */
public final class Reference {
  private Reference() {}

  public static Path folder() {
    Path folder = Path.of(System.getProperty("sediment.shared", "missing"), "sgv2");
    assumeTrue(Files.isDirectory(folder), "the SGV2 reference files are not in " + folder);
    return folder;
  }

  /** Runs the checker, which must accept the files, and returns what it prints. */
  public static String checker(List<String> arguments) throws Exception {
    List<String> command =
        new ArrayList<>(List.of("python3", folder().resolve("sgv2_check.py").toString()));
    command.addAll(arguments);
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      return org.junit.jupiter.api.Assumptions.abort("python3 is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s", output).isZero();
    return output;
  }
}
