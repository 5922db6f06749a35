package dev.sediment.integration.delivery;

import static dev.sediment.integration.support.Program.SEDIMENT;
import static dev.sediment.integration.support.QueryClient.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.model.Counts;
import dev.sediment.storage.shared.SharedLocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A store with a ledger in the hands of the commands that copy and compact stores. */
class ViewCopyIT {
  private final DocumentTopics topics = new DocumentTopics();

  /** Only the ledger can tell a copy what to withdraw, and which versions are late. */
  @Test
  void aConnectorGoesOnFromARestoredStoreAndThenFromASharedOne() throws Exception {
    Path archive = Folders.fresh("backup").resolve("graph.backup");
    try (Sink original = sink().start()) {
      fillSeveralRuns(original);
      Program.run(SEDIMENT, "backup", original.store, archive);
    }

    Sink shared = sink().shareFolder().set("tasks.max", "3");
    try (Sink restored = sink()) {
      Program.run(SEDIMENT, "restore", archive, restored.store);
      assertHoldsAll(restored.store);
      restored.start();
      topics.send(200);
      awaitServed(restored);
      // A lone task follows a key to another partition, and the ledger says so to the next copy.
      topics.documents.moveOrder("o1", 1);
      topics.send(List.of(topics.documents.addNewestOrder("o1")));
      awaitServed(restored);
      restored.stop();
      assertHoldsAll(restored.store);
      Program.run(SEDIMENT, "share", restored.store, shared.sharedFolder().toUri());
    }

    try (shared) {
      topics.send(200);
      awaitServed(shared.submit());
      topics.send(topics.documents.addTombstonesForAllKeys());
      assertThat(awaitServed(shared)).isEqualTo(new Counts(0, 0, 0));
      shared.stopTasks();
      SharedLocation location = SharedLocation.inFolder(shared.sharedFolder());
      assertThat(StoreTools.check(location, Folders.fresh("check")).problems()).isEmpty();
    }
  }

  @Test
  void everySegmentIsValidSgv2BeforeAndAfterAFullCompaction() throws Exception {
    Path checker = Folders.shared("sgv2/sgv2_check.py");
    Program.assumeInstalled("python3");
    try (Sink sink = sink().start()) {
      fillSeveralRuns(sink);
      sink.stop();
      int before = assertValidSegments(checker, sink.store);

      Program.run(SEDIMENT, "compact", sink.store);
      assertThat(assertValidSegments(checker, sink.store)).isLessThan(before);
      assertHoldsAll(sink.store);
    }
  }

  private Sink sink() {
    Sink sink = new Sink("").set("compaction.segment.threshold", "100");
    sink.settings.putAll(topics.settings());
    return sink.set("memtable.flush.interval.ms", "3600000");
  }

  /** Leaves a compacted run, and above it flushes that withdraw some of what it holds. */
  private void fillSeveralRuns(Sink sink) {
    for (int run = 0; run < 4; run++) {
      topics.send(100);
      awaitServed(sink);
      sink.query.flush();
      if (run == 1) {
        sink.query.compact();
      }
    }
  }

  private Counts awaitServed(Sink sink) {
    await()
        .failFast(() -> assertThat(sink.worker.rest().failure(sink.name)).isEmpty())
        .untilAsserted(() -> topics.assertServed(sink.query));
    return topics.assertServed(sink.query);
  }

  private void assertHoldsAll(Path store) {
    assertThat(StoreTools.check(store).problems()).isEmpty();
    try (GraphStore reader = GraphStore.follow(store);
        Snapshot graph = reader.snapshot()) {
      assertThat(DocumentModel.positionsOf(graph)).containsAllEntriesOf(topics.documents.ends());
      topics.model.assertTrueTo(graph);
    }
  }

  /** Returns how many there are. */
  private static int assertValidSegments(Path checker, Path store) throws Exception {
    List<String> segments;
    try (Stream<Path> files = Files.walk(store)) {
      segments = files.map(Path::toString).filter(f -> f.matches(".*\\.(seg|ledger)")).toList();
    }
    assertThat(segments).anyMatch(f -> f.endsWith(".seg")).anyMatch(f -> f.endsWith(".ledger"));
    List<Object> command = new ArrayList<>(List.of("python3", checker));
    command.addAll(segments);
    assertThat(Program.run(command.toArray())).hasSameSizeAs(segments);
    return segments.size();
  }
}
