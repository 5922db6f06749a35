package dev.sediment.integration.delivery;

import dev.sediment.integration.support.QueryClient;
import dev.sediment.storage.GraphStore;
import java.util.Map;

/** Seeded records in topics of the shared broker, with a model of the graph at any offsets. */
interface ModelledLoad {
  /** Returns the connector's settings that name the topics and map their records. */
  Map<String, String> settings();

  /** Sends this many more random records. */
  void send(int count);

  /** Returns how many records were sent. */
  int sent();

  /** Compares a store's last commit with the model at its offsets, and returns their sum. */
  long assertCommittedIn(GraphStore store);

  /** Waits until a server has applied all records, and compares its graph with the model. */
  void assertServedBy(QueryClient query);
}
