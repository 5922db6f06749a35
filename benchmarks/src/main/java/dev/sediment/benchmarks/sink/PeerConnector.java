package dev.sediment.benchmarks.sink;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.sink.SinkConnector;

/** A sink to compare with: one that does nothing or, given a folder, one that writes to RocksDB. */
public final class PeerConnector extends SinkConnector {
  /** The setting for RocksDB's folder. */
  public static final String ROCKSDB_DIR = "rocksdb.dir";

  /** The setting for the number of records in the topic. */
  public static final String RECORDS = "records";

  /** The setting for a file to create once they have all arrived, and are durable. */
  public static final String DONE_FILE = "done.file";

  static final String VERSION = "1";

  private Map<String, String> settings = Map.of();

  @Override
  public String version() {
    return VERSION;
  }

  @Override
  public void start(Map<String, String> given) {
    settings = Map.copyOf(given);
  }

  @Override
  public Class<? extends Task> taskClass() {
    return PeerTask.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(settings);
  }

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  @Override
  public void stop() {}
}
