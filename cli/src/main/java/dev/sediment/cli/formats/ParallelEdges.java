package dev.sediment.cli.formats;

import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Relationship;
import java.io.Closeable;
import java.io.IOException;

/**
 * Keeps edges apart that have no id, and the same ends and type. Other tools count them as several,
 * but as events each would replace the one before.
 */
final class ParallelEdges implements Closeable {
  private final Occurrences seen = new Occurrences();
  private final TextFile file;

  ParallelEdges(TextFile file) throws IOException {
    this.file = file;
  }

  /** Gives the second such edge an id like {@code 2~a~KNOWS~b}, the same at every reading. */
  Change keepApart(Change change, long line) throws IOException {
    if (change instanceof Change.UpsertRelationship upsert
        && upsert.relationship().givenId() == null) {
      Relationship edge = upsert.relationship();
      long count = seen.add(edge.id());
      if (count > 1) {
        file.note(
            line,
            "an edge with the same ends and type as an earlier one gets an id, so that both are"
                + " kept");
        return new Change.UpsertRelationship(edge.withId(count + edge.id()));
      }
    }
    return change;
  }

  @Override
  public void close() throws IOException {
    seen.close();
  }
}
