package dev.sediment.cli.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A broker or worker in a child JVM, which never outlives this one. It keeps its folder and ports
 * when it stops, so it can start again. Changed settings take effect at the next start.
 *
 * @param <T> the subclass, for chained calls
 */
public abstract sealed class KafkaProcess<T extends KafkaProcess<T>> implements AutoCloseable
    permits Broker, Worker {
  private static final Duration START_TIMEOUT = Duration.ofMinutes(5);
  private static final Duration STOP_TIMEOUT = Duration.ofMinutes(1);

  private final String name;
  private final Path directory;
  private final Map<String, String> settings = new HashMap<>();
  private final Map<String, String> environment = new HashMap<>();
  private final List<String> jvmOptions = new ArrayList<>();
  private List<String> tuning = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
  private @Nullable Path kafkaLib;
  private volatile @Nullable Process process;

  KafkaProcess(String name, Path directory) {
    this.name = name;
    this.directory = directory.toAbsolutePath().normalize();
  }

  abstract T self();

  abstract String mainClass();

  /** Returns the settings that apply unless {@link #set} overrides them. */
  abstract Map<String, String> defaults() throws IOException;

  /** Returns the JVM options that apply unless {@link #jvmOptions} overrides them. */
  abstract List<String> defaultJvmOptions();

  /** Returns the arguments that follow the properties file. */
  abstract List<String> arguments();

  abstract boolean ready();

  /** Overrides one of Kafka's settings. */
  public T set(String key, String value) {
    settings.put(key, value);
    return self();
  }

  /** Sets an environment variable, which a worker's settings can read as {@code ${env:NAME}}. */
  public T env(String variable, String value) {
    environment.put(variable, value);
    return self();
  }

  /** Adds JVM options. They come last, so they win over the defaults, such as the heap size. */
  public T jvmOptions(String... options) {
    jvmOptions.addAll(List.of(options));
    return self();
  }

  /**
   * Uses the compilers and the collector of Kafka's start scripts, not those that start fastest.
   */
  public T tunedForThroughput() {
    tuning =
        List.of(
            "-XX:+UseG1GC",
            "-XX:MaxGCPauseMillis=20",
            "-XX:InitiatingHeapOccupancyPercent=35",
            "-XX:+ExplicitGCInvokesConcurrent");
    return self();
  }

  /** Takes Kafka's jars from this folder, such as the {@code libs} of another release. */
  public T kafkaLib(Path folder) {
    kafkaLib = folder.toAbsolutePath();
    return self();
  }

  /** Starts the process and waits until it serves. */
  public T start() {
    launch();
    return awaitReady();
  }

  /** Starts the process without waiting, so that several can start side by side. */
  public synchronized T launch() {
    if (isAlive()) {
      throw new IllegalStateException("The " + name + " is already running");
    }
    try {
      Files.createDirectories(directory);
      List<String> main = new ArrayList<>(List.of(mainClass(), writeSettings().toString()));
      main.addAll(arguments());
      Path lib = kafkaLib != null ? kafkaLib : Installation.kafkaLib();
      process = ChildJvm.start(directory, lib, allJvmOptions(), main, environment, log());
      return self();
    } catch (IOException e) {
      throw new StackException("Cannot start the " + name + " in " + directory, e);
    }
  }

  /** Waits until the process serves. */
  public T awaitReady() {
    Instant deadline = Instant.now().plus(START_TIMEOUT);
    while (!ready()) {
      if (exitsWithin(Duration.ofMillis(100))) {
        throw new StackException("The " + name + " stopped while starting; see " + log());
      }
      if (Instant.now().isAfter(deadline)) {
        kill();
        throw new StackException("The " + name + " did not start in time; see " + log());
      }
    }
    return self();
  }

  /** Asks for an orderly shutdown and waits for it; kills the process if that takes a minute. */
  public void stop() {
    if (isAlive()) {
      // Process.destroy() would also close standard input, on which the tether halts the JVM.
      started().toHandle().destroy();
      if (!exitsWithin(STOP_TIMEOUT)) {
        kill();
      }
    }
  }

  /** Ends the process as a crash would, with SIGKILL. */
  public void kill() {
    if (isAlive()) {
      started().destroyForcibly().onExit().join();
    }
  }

  /** Stops the process in order, if it runs, and starts it again. */
  public T restart() {
    stop();
    return start();
  }

  /** Returns whether the process runs. */
  public boolean isAlive() {
    Process current = process;
    return current != null && current.isAlive();
  }

  /** Returns the id of the process that started last. */
  public long pid() {
    return started().pid();
  }

  /** Returns the folder of its settings, data and log. */
  public Path directory() {
    return directory;
  }

  /** Returns the file that all its runs append their output to. */
  public Path log() {
    return directory.resolve(name + ".log");
  }

  /** Returns all that it has logged. */
  public String logText() {
    try {
      return new String(Files.readAllBytes(log()), UTF_8);
    } catch (IOException e) {
      throw new StackException("Cannot read " + log(), e);
    }
  }

  /** Kills the process. Call {@link #stop} first for an orderly end. */
  @Override
  public void close() {
    kill();
  }

  private Process started() {
    Process current = process;
    if (current == null) {
      throw new IllegalStateException("The " + name + " has not been started");
    }
    return current;
  }

  private boolean exitsWithin(Duration time) {
    try {
      return started().waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while waiting for the " + name);
    }
  }

  private Path writeSettings() throws IOException {
    Properties all = new Properties();
    all.putAll(defaults());
    all.putAll(settings);
    Path file = directory.resolve(name + ".properties");
    try (OutputStream out = Files.newOutputStream(file)) {
      all.store(out, "Written at every start");
    }
    return file;
  }

  private List<String> allJvmOptions() {
    List<String> all = new ArrayList<>(tuning);
    all.add("-XX:-UsePerfData");
    all.add("-Dfile.encoding=UTF-8");
    all.add("-Djava.net.preferIPv4Stack=true");
    all.add("-Dorg.slf4j.simpleLogger.showDateTime=true");
    all.add("-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy-MM-dd'T'HH:mm:ss.SSS");
    all.addAll(defaultJvmOptions());
    all.addAll(jvmOptions);
    return all;
  }
}
