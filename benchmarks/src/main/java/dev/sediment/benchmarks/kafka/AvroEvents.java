package dev.sediment.benchmarks.kafka;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.sediment.cli.stack.Ports;
import dev.sediment.schemas.EventJson;
import dev.sediment.storage.model.Change;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;

/**
 * Writes events in the published Avro schema, and serves that schema as a registry would. A
 * converter asks for it once, so a real registry would change no figure.
 */
final class AvroEvents implements AutoCloseable {
  private static final byte[] HEADER = {0, 0, 0, 0, 1};
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS);

  private final Schema schema;
  private final GenericDatumWriter<GenericRecord> writer;
  private final HttpServer registry;

  AvroEvents() {
    try (InputStream published = EventJson.class.getResourceAsStream("event.avsc")) {
      schema = new Schema.Parser().parse(published);
      writer = new GenericDatumWriter<>(schema);
      byte[] answer = JSON.writeValueAsBytes(Map.of("schema", schema.toString()));
      registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      registry.createContext(
          "/schemas/ids/1",
          exchange -> {
            try (exchange) {
              exchange.sendResponseHeaders(200, answer.length);
              exchange.getResponseBody().write(answer);
            }
          });
      registry.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String registryUrl() {
    return "http://" + Ports.LOOPBACK + ":" + registry.getAddress().getPort();
  }

  /** Returns the fields of the JSON event in the registry's wire format, properties as a map. */
  byte[] encode(Change change) {
    try {
      GenericRecord record = new GenericData.Record(schema);
      Map<?, ?> fields = JSON.readValue(EventJson.toEvent(change), Map.class);
      fields.forEach((name, value) -> record.put((String) name, value));
      if (fields.containsKey("op")) {
        Schema symbols = schema.getField("op").schema().getTypes().get(1);
        record.put("op", new GenericData.EnumSymbol(symbols, fields.get("op")));
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
      bytes.write(HEADER);
      writer.write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    registry.stop(0);
  }
}
