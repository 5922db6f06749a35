package dev.sediment.cli.demo;

import dev.sediment.cli.stack.Waiting;
import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;

/** What every demo tells its user as the servers start, serve and stop. */
record DemoSession(DemoFolder folder, DemoStack stack, Terminal terminal) implements AutoCloseable {
  /** Something that the demo does twice a second while it serves. */
  @FunctionalInterface
  interface Chore {
    void run() throws IOException;
  }

  void start() {
    terminal.note(
        (Files.exists(folder.store()) ? "Resuming" : "Starting")
            + " Kafka and Kafka Connect in "
            + folder.root()
            + "; they log to broker/broker.log and worker/worker.log there.");
    terminal.perform("Starting", stack::start);
  }

  void announce(Collection<String> topics) throws IOException {
    String names = (topics.size() == 1 ? "topic " : "topics ") + String.join(", ", topics);
    terminal.print("");
    terminal.print("Console:       " + stack.queries().uri() + "/");
    terminal.print("Kafka:         " + stack.bootstrapServers() + ", " + names);
    terminal.print("Kafka Connect: " + stack.connectUri() + "/connectors");
  }

  /** A failed task does not end the demo: Connect's REST API is there to put it right. */
  void serve(Chore chore) throws IOException {
    terminal.note("Serving until Ctrl-C.");
    Optional<String> reported = Optional.empty();
    while (true) {
      Waiting.pause(Duration.ofMillis(500));
      stack.requireAlive();
      chore.run();
      Optional<String> failure = stack.failure();
      if (!failure.equals(reported)) {
        failure.ifPresent(cause -> terminal.note("sediment: " + cause));
        reported = failure;
      }
    }
  }

  @Override
  public void close() {
    if (Files.exists(folder.store())) {
      terminal.note("Stopping. The store is " + folder.store());
    }
    stack.close();
  }
}
