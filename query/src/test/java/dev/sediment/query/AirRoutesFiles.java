package dev.sediment.query;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sediment.schemas.EventFile;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The air-routes graph as events, from the reference files outside the project. */
public final class AirRoutesFiles {
  private AirRoutesFiles() {}

  /** Writes the whole graph, or skips the test if the files are missing. */
  public static void loadInto(GraphStore store) {
    Path folder = Path.of(System.getProperty("sediment.shared", ""), "data", "air-routes");
    assumeTrue(Files.isDirectory(folder), "there is no folder " + folder);
    for (String name : List.of("entities.jsonl", "relationships.jsonl")) {
      WriteBatch.Builder batch = WriteBatch.builder();
      try (EventFile events = EventFile.open(folder.resolve(name))) {
        for (Change change; (change = events.next()) != null; ) {
          batch.add(change);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      store.write(batch.build());
    }
  }
}
