package dev.sediment.cli.stack;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Starts a JVM that has a Kafka installation's jars and the {@link Tether} on its class path. */
final class ChildJvm {
  private static final Path SHELL = Path.of("/bin/sh");

  private ChildJvm() {}

  static Process start(
      Path directory,
      Path kafkaLib,
      List<String> jvmOptions,
      List<String> mainAndArguments,
      Map<String, String> environment,
      Path log)
      throws IOException {
    List<String> command = new ArrayList<>();
    if (Files.isExecutable(SHELL)) {
      // Ctrl-C signals the whole process group. The children ignore it, so that the parent can stop
      // the worker while the broker still answers.
      command.addAll(List.of(SHELL.toString(), "-c", "trap '' INT HUP; exec \"$@\"", "sh"));
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.add("-cp");
    command.add(installTether(directory) + File.pathSeparator + kafkaLib + File.separator + "*");
    command.add(Tether.class.getName());
    command.addAll(mainAndArguments);

    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()));
    builder.environment().putAll(environment);
    return builder.start();
  }

  /** Returns a class path entry that is relative, so any character may be in the folder's name. */
  private static String installTether(Path directory) throws IOException {
    String name = Tether.class.getName().replace('.', '/') + ".class";
    Path file = directory.resolve("tether").resolve(name);
    Files.createDirectories(file.getParent());
    try (InputStream bytes = requireNonNull(Tether.class.getResourceAsStream("/" + name))) {
      Files.copy(bytes, file, StandardCopyOption.REPLACE_EXISTING);
    }
    return "tether";
  }
}
