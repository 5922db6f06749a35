package dev.sediment.cli.demo;

import static dev.sediment.cli.terminal.Amounts.count;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.cli.samples.MappingConfig;
import dev.sediment.cli.samples.SampleRecords;
import dev.sediment.cli.terminal.CommandException;
import dev.sediment.cli.terminal.Interruption;
import dev.sediment.cli.terminal.ProgressLine;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.model.Warning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A run of the demo with a user's mappings and samples. The graph must come from those alone, so
 * any other run in the folder is moved aside.
 */
public final class MappedDemo {
  private final MappingConfig config;
  private final SampleRecords samples;
  private final List<String> files;
  private final Terminal terminal;

  /** Prepares a run with the samples in some files. */
  public MappedDemo(
      MappingConfig config, SampleRecords samples, List<String> files, Terminal terminal) {
    this.config = config;
    this.samples = samples;
    this.files = List.copyOf(files);
    this.terminal = terminal;
  }

  /** Runs it. With {@link Demo.End#EXIT}, it fails at the end if records were bad. */
  public void run(Path directory, DemoPorts ports, Demo.End end) throws IOException {
    try (DemoFolder folder = DemoFolder.lock(directory);
        Spool spool = new Spool(folder)) {
      DemoPorts.Chosen chosen = ports.choose();
      MappedSettings given = new MappedSettings(config.settings(), config.decoder().mappedTopics());
      SampleFeed feed = new SampleFeed(spool, given, config.decoder());
      feed.read(files, samples, terminal);
      Map<String, String> settings = given.forTopics(feed.partitions().keySet());
      String receipt = DigestUtils.sha256Hex(settings + spool.digest());
      boolean resumes = prepare(folder, receipt);
      DemoStack stack = new DemoStack(folder, chosen, settings, feed.partitions());
      Interruption.runUntilSignal(
          () -> {
            try (DemoSession session = new DemoSession(folder, stack, terminal)) {
              session.start();
              if (resumes) {
                terminal.note("These samples were published before.");
              } else {
                publish(feed, stack);
                Files.writeString(folder.mappedMark(), receipt);
              }
              show(session, feed, end);
            }
          });
    }
  }

  /** Returns whether the folder holds a complete run with the same settings and samples. */
  private boolean prepare(DemoFolder folder, String receipt) throws IOException {
    if (Files.exists(folder.mappedMark())
        && Files.readString(folder.mappedMark()).equals(receipt)) {
      return true;
    } else if (Files.exists(folder.broker()) || Files.exists(folder.store())) {
      terminal.note("Moved the graph of an earlier run to " + folder.setAside() + ".");
    }
    folder.mark(folder.mappedMark());
    return false;
  }

  private void publish(SampleFeed feed, DemoStack stack) throws IOException {
    terminal.note("Publishing " + count(feed.records(), "sample") + ".");
    try (ProgressLine progress = terminal.progress("Publishing", feed.records())) {
      feed.send(stack.bootstrapServers(), progress);
    }
  }

  private void show(DemoSession session, SampleFeed feed, Demo.End end) throws IOException {
    DemoStack stack = session.stack();
    stack.awaitCaughtUp(terminal);
    stack.flush();
    new Tour(stack.queries(), terminal).ofAnyGraph();
    JsonNode stats = stack.queries().send("GET", "/v1/stats", null).requireOk().json();
    explain(stats);
    // A resumed connector has not seen the records again.
    long bad = Math.max(feed.bad(), stats.at("/records/bad").asLong());
    String complaint =
        "%s of %,d %s bad, and left out of the graph; %s has the causes"
            .formatted(
                count(bad, "record"), feed.records(), bad == 1 ? "was" : "were", stack.workerLog());
    if (end == Demo.End.SERVE) {
      if (bad > 0) {
        terminal.note(complaint + ".");
      }
      session.announce(feed.partitions().keySet());
      session.serve(() -> {});
    } else if (bad > 0) {
      throw new CommandException(complaint);
    }
  }

  private void explain(JsonNode stats) {
    // The connector waits for a thousand records before it warns of a field; samples are fewer.
    for (Warning warning : config.decoder().warningsAtEnd()) {
      terminal.note("Warning " + warning.code() + ": " + warning.detail());
    }
    long dangling = stats.path("dangling").asLong();
    if (stats.path("entities").asLong() == 0) {
      long ignored = stats.at("/records/ignored").asLong();
      terminal.note(
          "The graph is empty: no entity remains after all samples are applied."
              + (ignored == 0 ? "" : " The mappings ignored " + count(ignored, "record") + "."));
    }
    if (dangling > 0) {
      terminal.note(
          "Hidden, because no entity has the id of an end: "
              + count(dangling, "relationship")
              + ". The console's Status lists examples.");
    }
  }
}
