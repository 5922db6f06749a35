package dev.sediment.benchmarks.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sediment.cli.stack.JsonClient;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;

/**
 * Gets entities over kept-alive connections. It blocks in the calling thread, so unlike the JDK's
 * newer client it adds no hand-overs between threads to the time that it measures.
 */
record EntityClient(URI server) {
  private static final int TIMEOUT_MS = 60_000;

  /** Returns an entity's JSON, and throws if there is none. The query is empty or begins with ?. */
  String get(String id, String query) {
    try {
      URL url = URI.create(server + "/v1/entities/" + JsonClient.encode(id) + query).toURL();
      URLConnection connection = url.openConnection(Proxy.NO_PROXY);
      connection.setReadTimeout(TIMEOUT_MS);
      try (InputStream body = connection.getInputStream()) {
        return new String(body.readAllBytes(), UTF_8);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
