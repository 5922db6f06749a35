package dev.sediment.connect.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sediment.schemas.codec.Messages;
import java.io.IOError;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.connect.errors.DataException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the registry until it has answered. There are three outcomes: the answer; a {@link
 * DataException} if the registry itself refuses this schema or id; and an {@link IOError} if the
 * fault is not the record's and waiting has not helped, or cannot.
 */
final class RegistryHttp {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryHttp.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A registry that is starting may refuse good credentials for a moment. */
  private static final int TRIES_WHEN_DENIED = 6;

  private final AvroConfig config;
  private final List<Endpoint> endpoints;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicInteger preferred = new AtomicInteger();

  /** The registry refused our credentials, or we refused its certificate. */
  private static final class DeniedException extends IOException {
    private static final long serialVersionUID = 1L;

    DeniedException(String message) {
      super(message);
    }
  }

  RegistryHttp(AvroConfig config) {
    this.config = config;
    endpoints = config.urls().stream().map(url -> new Endpoint(url, config)).toList();
  }

  /**
   * Gets the path, or posts the body to it.
   *
   * @param expected a field that tells the registry's answer from that of something in its place
   */
  JsonNode call(String path, @Nullable JsonNode body, String expected) {
    long start = System.nanoTime();
    long timeout = config.getLong(AvroConfig.OUTAGE_TIMEOUT);
    long pause = Math.max(1, config.getInt(AvroConfig.RETRY_WAIT));
    int denials = 0;
    while (true) {
      String problem = "";
      for (int i = 0; i < endpoints.size(); i++) {
        Endpoint endpoint = endpoints.get(preferred.get());
        try {
          return ask(endpoint, path, body, expected);
        } catch (IOException e) {
          problem = Messages.printable("the schema registry at " + endpoint + path + ": " + e);
          denials = isDenial(e) ? denials + 1 : 0;
          preferred.updateAndGet(index -> (index + 1) % endpoints.size());
        }
      }
      long waited = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      if (denials >= TRIES_WHEN_DENIED * endpoints.size()) {
        throw fatal("Check the credentials and TLS settings for " + problem);
      } else if (timeout >= 0 && waited >= timeout) {
        throw fatal("Gave up after " + AvroConfig.OUTAGE_TIMEOUT + " waiting for " + problem);
      }
      LOG.warn("Trying again in {} ms: {}", pause, problem);
      pause(pause, problem);
      pause = Math.max(1, Math.min(2 * pause, config.getInt(AvroConfig.RETRY_MAX_WAIT)));
    }
  }

  void close() {
    closed.countDown();
  }

  private static JsonNode ask(
      Endpoint endpoint, String path, @Nullable JsonNode body, String expected) throws IOException {
    Endpoint.Answer answer =
        endpoint.send(path, body == null ? null : JSON.writeValueAsBytes(body));
    JsonNode json = parse(answer.body());
    int status = answer.status();
    if (status / 100 == 2 && json.hasNonNull(expected)) {
      return json;
    }
    String said = "HTTP " + status + " " + Messages.printable(json.path("message").asText());
    // A 404 without one of the registry's own codes comes from a proxy or a wrong base path.
    boolean unknown = status == 404 && json.path("error_code").asInt() / 100 == 404;
    if (unknown || (body != null && (status == 409 || status == 422))) {
      throw new DataException("the schema registry answered " + path + " with " + said);
    } else if (status == 401 || status == 403) {
      throw new DeniedException(said);
    }
    throw new IOException(status / 100 == 2 ? "the answer has no \"" + expected + "\"" : said);
  }

  private static JsonNode parse(String body) {
    try {
      return JSON.readTree(body);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }

  private static boolean isDenial(IOException problem) {
    return problem instanceof DeniedException || problem.getCause() instanceof CertificateException;
  }

  private void pause(long millis, String problem) {
    try {
      if (closed.await(millis, TimeUnit.MILLISECONDS)) {
        throw fatal("Closed while waiting for " + problem);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw fatal("Interrupted while waiting for " + problem);
    }
  }

  private static IOError fatal(String message) {
    return new IOError(new IOException(message + ". No record was skipped; restart the task."));
  }
}
