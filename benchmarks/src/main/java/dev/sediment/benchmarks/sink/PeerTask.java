package dev.sediment.benchmarks.sink;

import static java.util.Objects.requireNonNull;

import dev.sediment.benchmarks.graph.RocksGraph;
import dev.sediment.schemas.EventDecoder;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** The task of {@link PeerConnector}. For RocksDB it parses with Sediment's own decoder. */
public final class PeerTask extends SinkTask {
  private @Nullable RocksGraph graph;
  private @Nullable Path doneFile;
  private long remaining;

  @Override
  public String version() {
    return PeerConnector.VERSION;
  }

  @Override
  public void start(Map<String, String> settings) {
    remaining = Long.parseLong(requireNonNull(settings.get(PeerConnector.RECORDS)));
    doneFile = Path.of(requireNonNull(settings.get(PeerConnector.DONE_FILE)));
    String folder = settings.get(PeerConnector.ROCKSDB_DIR);
    graph = folder == null ? null : new RocksGraph(Path.of(folder));
  }

  @Override
  public void put(Collection<SinkRecord> records) {
    if (records.isEmpty()) {
      return;
    }
    if (graph != null) {
      List<Change> batch = new ArrayList<>(records.size());
      records.forEach(record -> batch.addAll(EventDecoder.decode((byte[]) record.value())));
      graph.write(batch);
    }
    remaining -= records.size();
    if (remaining == 0) {
      finish();
    }
  }

  @Override
  public void stop() {
    if (graph != null) {
      graph.close();
    }
  }

  private void finish() {
    if (graph != null) {
      graph.flush();
    }
    try {
      Files.createFile(requireNonNull(doneFile));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
