package dev.sediment.connect.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Enough of a registry, on loopback, to stage the faults that a real one does not have on call. */
final class FakeRegistry implements AutoCloseable {
  /** A fault: the request gets no answer. */
  static final int SILENCE = 0;

  private static final ObjectMapper JSON = new ObjectMapper();

  final List<String> schemas = new CopyOnWriteArrayList<>();
  final List<String> paths = new CopyOnWriteArrayList<>();
  final List<Headers> headers = new CopyOnWriteArrayList<>();

  /** The statuses of the next answers, each with a page such as a proxy sends. */
  final Queue<Integer> faults = new ConcurrentLinkedQueue<>();

  private final HttpServer server;

  FakeRegistry() throws IOException {
    this(HttpServer.create());
  }

  private FakeRegistry(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  static FakeRegistry withTls(SSLContext context) throws IOException {
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    return new FakeRegistry(server);
  }

  String url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return scheme + "://127.0.0.1:" + server.getAddress().getPort();
  }

  /** The settings come in pairs of name and value. */
  AvroConverter converter(String... settings) {
    Map<String, String> all = new HashMap<>();
    all.put("schema.registry.url", url());
    all.put("retries.max.wait.ms", "1");
    all.put("retries.wait.ms", "1");
    for (int i = 0; i < settings.length; i += 2) {
      all.put(settings[i], settings[i + 1]);
    }
    AvroConverter converter = new AvroConverter();
    converter.configure(all, false);
    return converter;
  }

  /** Registers a schema, and has Apache Avro write a datum given in Avro's JSON, with ' for ". */
  byte[] record(String schemaJson, String datumJson) throws IOException {
    Schema schema = new Schema.Parser().parse(schemaJson.replace('\'', '"'));
    schemas.add(schema.toString());
    Object datum =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, datumJson.replace('\'', '"')));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(ByteBuffer.allocate(5).putInt(1, schemas.size()).array());
    new GenericDatumWriter<>(schema)
        .write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().toString();
    paths.add(path);
    headers.add(exchange.getRequestHeaders());
    Integer fault = faults.poll();
    if (fault != null) {
      if (fault != SILENCE) {
        send(exchange, fault, "<html>Not now</html>");
      }
    } else if (exchange.getRequestMethod().equals("POST")) {
      schemas.add(JSON.readTree(exchange.getRequestBody()).get("schema").asText());
      send(exchange, 200, "{\"id\":" + schemas.size() + "}");
    } else {
      int id = Integer.parseInt(path.substring("/schemas/ids/".length()));
      if (id >= 1 && id <= schemas.size()) {
        send(exchange, 200, JSON.writeValueAsString(Map.of("schema", schemas.get(id - 1))));
      } else {
        send(exchange, 404, "{\"error_code\":40403,\"message\":\"Schema not found\"}");
      }
    }
  }

  private static void send(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}
