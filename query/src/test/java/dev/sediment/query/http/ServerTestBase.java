package dev.sediment.query.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.schemas.EventDecoder;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.WriteBatch;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A store for each test, and a server on it once the test asks for one. */
abstract class ServerTestBase {
  /** Limits that a slow machine does not meet by accident. */
  static final QueryLimits LIMITS = QueryLimits.DEFAULTS.withTimeout(Duration.ofMinutes(5));

  static final QueryOptions OPTIONS = QueryOptions.DEFAULTS.withPort(0).withLimits(LIMITS);

  /** For requests that block. */
  final ExecutorService background = Executors.newCachedThreadPool();

  @TempDir Path dir;
  GraphStore store;
  QueryServer server;

  @BeforeEach
  void openStore() {
    store =
        GraphStore.open(
            dir.resolve("store"), StoreOptions.DEFAULTS.withFlushInterval(Duration.ofHours(1)));
  }

  @AfterEach
  void closeAll() {
    if (server != null) {
      server.close();
    }
    background.shutdownNow();
    store.abort();
  }

  Client serve() {
    return serve(LIMITS);
  }

  Client serve(QueryLimits limits) {
    return serve(store, OPTIONS.withLimits(limits));
  }

  Client serve(GraphStore served, QueryOptions options) {
    server = QueryServer.start(served, options);
    return new Client(server.port());
  }

  /** Applies events, in which a single quote stands for a double one. */
  void write(String... events) {
    WriteBatch.Builder batch = WriteBatch.builder();
    for (String event : events) {
      EventDecoder.decode(event.replace('\'', '"').getBytes(UTF_8)).forEach(batch::add);
    }
    store.write(batch.build());
  }

  /** Writes a host "web" that runs the services "api" and "db". */
  void writeServices() {
    write(
        "{'id':'web','type':'host','name':'web-1','properties':{'cpus':4,'load':1.50,'tags':['a',0.5]}}",
        "{'id':'api','type':'service','properties':{'port':443}}",
        "{'id':'db','type':'service','properties':{'port':5432,'note':null}}",
        "{'from':'web','type':'RUNS','to':'api','properties':{'share':0.25}}",
        "{'from':'web','type':'RUNS','to':'db'}");
  }

  /** Writes an entity "hub" that leads to this many leaves, and returns their ids. */
  List<String> writeStar(int leaves) {
    WriteBatch.Builder batch = WriteBatch.builder().upsert(Entity.of("hub", "hub"));
    List<String> ids = IntStream.range(0, leaves).mapToObj(i -> "leaf" + i).toList();
    ids.forEach(
        id -> batch.upsert(Entity.of(id, "leaf")).upsert(Relationship.of("hub", "HAS", id)));
    store.write(batch.build());
    return ids;
  }

  void writeLarge(String id, int bytes) {
    PropertyMap properties = PropertyMap.of(Map.of("text", "x".repeat(bytes)));
    store.write(
        WriteBatch.builder().upsert(Entity.of(id, "large").withProperties(properties)).build());
  }

  void advance(String topic, int partition, long nextOffset) {
    store.write(WriteBatch.builder().position(topic, partition, nextOffset).build());
  }

  static ConditionFactory await() {
    return Awaitility.await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(20));
  }
}
