package dev.sediment.benchmarks.micro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.sediment.benchmarks.graph.Agreement;
import dev.sediment.benchmarks.workload.EmployeeRows;
import dev.sediment.benchmarks.workload.Workload;
import dev.sediment.schemas.EventDecoder;
import dev.sediment.schemas.EventJson;
import dev.sediment.schemas.codec.EventBuilder;
import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.PropertyMap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The code that was written by hand for speed, and the libraries that could do the same work. Each
 * pair must give equal results before it is timed.
 */
@BenchmarkMode(Mode.AverageTime)
@Warmup(iterations = 4, time = 1)
@Measurement(time = 1)
public class LibraryBenchmark extends Fixture {
  /** A power of two. The inputs stay in the processor's cache, as the records of one poll do. */
  private static final int INPUTS = 512;

  private final byte[][] ids = new byte[INPUTS][];
  private final byte[][] events = new byte[INPUTS][];
  private final byte[][] rows = new byte[INPUTS][];
  private final Object[] properties = new Object[INPUTS];
  private final org.apache.commons.codec.digest.Blake3 hasher =
      org.apache.commons.codec.digest.Blake3.initHash();
  private final ObjectReader jackson =
      new ObjectMapper().readerFor(Object.class).with(DeserializationFeature.USE_LONG_FOR_INTS);
  private final ObjectWriter jacksonWriter = new ObjectMapper().writer();
  private int turn;

  /** Takes inputs from all over the workloads, and compares the results of each pair. */
  @Setup
  public void prepare() throws IOException {
    Workload workload = workload();
    List<Change> load = workload.load();
    EmployeeRows employees = new EmployeeRows(seed, 1);
    for (int i = 0; i < INPUTS; i++) {
      ids[i] = workload.entity(i * (workload.entities() / INPUTS)).id().getBytes(UTF_8);
      events[i] = EventJson.toEvent(load.get(i * (load.size() / INPUTS)));
      rows[i] = requireNonNull(employees.record(i).value());
      properties[i] = jackson.readValue(workload.entity(i).properties().toString());
      Agreement.require(
          "properties", entityWith(writtenByJackson(properties[i])), entityWith(properties[i]));
      Agreement.require("a key", commonsCodecKey(ids[i]), Blake3.key(ids[i]));
      Agreement.require(
          "an event", JacksonEvents.decode(events[i]), EventDecoder.decode(events[i]));
      Agreement.require(
          "a row", jackson.readValue(rows[i]), requireNonNull(JsonValues.read(rows[i])));
    }
  }

  /** Derives the key of an id. */
  @Benchmark
  public EntityKey key() {
    return Blake3.key(next(ids));
  }

  /** Does the same with Commons Codec. */
  @Benchmark
  public EntityKey keyByLibrary() {
    return commonsCodecKey(next(ids));
  }

  /** Decodes an event into a change. */
  @Benchmark
  public List<Change> event() {
    return EventDecoder.decode(next(events));
  }

  /** Does the same with Jackson's streaming parser. */
  @Benchmark
  public List<Change> eventByLibrary() throws IOException {
    return JacksonEvents.decode(next(events));
  }

  /** Parses a Debezium record into maps and lists, as a mapping needs it. */
  @Benchmark
  public @Nullable Object row() {
    return JsonValues.read(next(rows));
  }

  /** Does the same with Jackson's data binding. */
  @Benchmark
  public Object rowByLibrary() throws IOException {
    return jackson.readValue(next(rows));
  }

  /** Builds an entity whose properties are a map, as a mapping does. */
  @Benchmark
  public Change properties() {
    return entityWith(next(properties));
  }

  /** Does the same, but lets Jackson write the map. */
  @Benchmark
  public Change propertiesByLibrary() throws IOException {
    return entityWith(writtenByJackson(next(properties)));
  }

  private static Change entityWith(Object properties) {
    EventBuilder event = new EventBuilder();
    event.set("id", "host:1");
    event.set("type", "host");
    event.set("properties", properties);
    return event.build(EventContext.NONE);
  }

  private PropertyMap writtenByJackson(Object map) throws IOException {
    return PropertyMap.ofValidUtf8(jacksonWriter.writeValueAsBytes(map));
  }

  private <T> T next(T[] inputs) {
    return inputs[turn++ & (INPUTS - 1)];
  }

  /**
   * Reuses one hasher and asks for 16 bytes only, which is the least work that the library allows.
   */
  private EntityKey commonsCodecKey(byte[] id) {
    ByteBuffer digest =
        ByteBuffer.wrap(hasher.reset().update(id).doFinalize(16)).order(ByteOrder.LITTLE_ENDIAN);
    return new EntityKey(digest.getLong(8), digest.getLong(0));
  }
}
