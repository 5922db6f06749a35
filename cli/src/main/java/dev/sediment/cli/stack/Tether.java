package dev.sediment.cli.stack;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The main class of every child JVM: it runs Kafka's own, and ends the JVM when the parent is gone.
 *
 * <p>The parent holds the other end of standard input and never writes to it. The system closes
 * that end however the parent dies. This one class file is all that a child sees of Sediment, so it
 * must use nothing but the JDK and have no nested class.
 */
final class Tether {
  /** The system property that names a broker's log folder, to be formatted if it is new. */
  static final String LOG_DIR = "sediment.format.dir";

  /** The system property with the cluster id for that. */
  static final String CLUSTER_ID = "sediment.format.cluster";

  private Tether() {}

  /** Takes the name of the real main class, then its arguments. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Thread watcher = new Thread(Tether::haltWithParent, "tether");
    watcher.setDaemon(true);
    watcher.start();

    String logDir = System.getProperty(LOG_DIR);
    if (logDir != null && !Files.exists(Path.of(logDir, "meta.properties"))) {
      format(args[1]);
    }
    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }

  /** Formatting here saves starting a JVM for it, and loads classes that the broker needs too. */
  private static void format(String config) throws ReflectiveOperationException {
    String[] args = {
      "format", "--config", config, "--cluster-id=" + System.getProperty(CLUSTER_ID)
    };
    Class.forName("kafka.tools.StorageTool")
        .getMethod("execute", String[].class, PrintStream.class)
        .invoke(null, args, System.out);
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("Lost the pipe from the parent process: " + e);
    }
    Runtime.getRuntime().halt(1);
  }
}
