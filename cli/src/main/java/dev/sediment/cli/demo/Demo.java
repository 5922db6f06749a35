package dev.sediment.cli.demo;

import static dev.sediment.cli.terminal.Amounts.count;

import dev.sediment.cli.events.AirRoutes;
import dev.sediment.cli.events.EventSource;
import dev.sediment.cli.events.Publisher;
import dev.sediment.cli.stack.Installation;
import dev.sediment.cli.stack.SinkSettings;
import dev.sediment.cli.terminal.Interruption;
import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** One run of the demo, from reading its events to stopping its servers. */
public final class Demo {
  /** What happens once the events are in. */
  public enum End {
    /** Flush and stop. */
    EXIT,
    /** Serve until interrupted. */
    SERVE
  }

  private final DemoFolder folder;
  private final Terminal terminal;
  private final boolean sample;

  private Demo(DemoFolder folder, List<? extends EventSource> given, Terminal terminal) {
    this.folder = folder;
    this.terminal = terminal;
    sample = given.isEmpty() && !Files.exists(folder.ownEventsMark());
  }

  /** Runs with the given events or, in a folder that has never had any, with the sample. */
  public static void run(
      Path directory,
      List<? extends EventSource> given,
      DemoPorts ports,
      End end,
      Terminal terminal)
      throws IOException {
    try (DemoFolder folder = DemoFolder.lock(directory);
        Feed feed = new Feed(folder)) {
      DemoPorts.Chosen chosen = ports.choose();
      Demo demo = new Demo(folder, given, terminal);
      demo.prepare(feed, given);
      Interruption.runUntilSignal(() -> demo.runStack(feed, chosen, end));
    }
  }

  /** Returns whether a folder is one that a demo has used. */
  public static boolean hasRunIn(Path directory) {
    return Files.exists(directory.resolve(DemoFolder.LOCK));
  }

  private void prepare(Feed feed, List<? extends EventSource> given) throws IOException {
    try (ProgressLine progress = terminal.progress("Reading events")) {
      feed.read(sample ? List.of(new AirRoutes()) : given, progress);
    }
    if (Files.exists(folder.mappedMark())) {
      terminal.note("Moved the graph of your mappings to " + folder.setAside() + ".");
    } else if (!sample && Files.exists(folder.sampleMark())) {
      terminal.note("Moved the sample to " + folder.setAside() + ", apart from your events.");
      feed.rewind();
    }
    folder.mark(sample ? folder.sampleMark() : folder.ownEventsMark());
  }

  private void runStack(Feed feed, DemoPorts.Chosen ports, End end) throws IOException {
    Map<String, String> settings = SinkSettings.read(Installation.config("graph-sink.json"));
    settings.put("topics", DemoTopics.EVENTS);
    DemoStack stack = new DemoStack(folder, ports, settings, Map.of(DemoTopics.EVENTS, 1));
    try (DemoSession session = new DemoSession(folder, stack, terminal)) {
      session.start();
      try (Publisher publisher = Publisher.connect(stack.bootstrapServers(), new Properties())) {
        Trickle trickle = new Trickle(folder, publisher);
        trickle.undo();
        load(feed, publisher, stack);
        if (end == End.SERVE) {
          session.announce(List.of(DemoTopics.EVENTS));
          if (sample) {
            terminal.note(
                "A made-up " + Trickle.PROPERTY + " keeps changing at the busiest airports.");
          }
          session.serve(sample ? trickle::drip : () -> {});
        }
      }
    }
  }

  private void load(Feed feed, Publisher publisher, DemoStack stack) throws IOException {
    terminal.note(
        feed.unsent() == 0
            ? "There are no new events to publish."
            : "Publishing " + count(feed.unsent(), "event") + (sample ? " of air routes." : "."));
    try (ProgressLine progress = terminal.progress("Publishing", feed.unsent())) {
      feed.send(publisher, progress);
    }
    stack.awaitCaughtUp(terminal);
    stack.flush();
    Tour tour = new Tour(stack.queries(), terminal);
    if (sample) {
      tour.ofSample();
    } else {
      tour.ofAnyGraph();
    }
  }
}
