package dev.sediment.cli.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Exchanges JSON with one HTTP server. A server that cannot be reached is a StackException. */
public final class JsonClient {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  private final URI base;

  /**
   * A server's answer.
   *
   * @param request the method and address that it answers
   * @param status the HTTP status
   * @param body the text
   */
  public record Response(String request, int status, String body) {
    /** Returns whether the status is one of success. */
    public boolean ok() {
      return status / 100 == 2;
    }

    /** Returns this, or throws if the status is not one of success. */
    public Response requireOk() {
      if (!ok()) {
        throw new StackException(request + " answered " + status + ": " + body.strip());
      }
      return this;
    }

    /** Parses the body. An empty one is a missing node. */
    public JsonNode json() {
      try {
        return JSON.readTree(body);
      } catch (JsonProcessingException e) {
        throw new StackException(request + " did not answer with JSON", e);
      }
    }
  }

  /** Creates one for a scheme, host and port. */
  public JsonClient(URI base) {
    this.base = base;
  }

  /** Percent-encodes a text as one path segment or query value. */
  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Returns the server's address. */
  public URI uri() {
    return base;
  }

  /** Sends a request, with the JSON form of {@code body} if there is one. */
  public Response send(String method, String path, @Nullable Object body) {
    URI uri = base.resolve(path);
    try {
      HttpRequest.Builder request = HttpRequest.newBuilder(uri).timeout(Duration.ofMinutes(10));
      if (body == null) {
        request.method(method, BodyPublishers.noBody());
      } else {
        request.header("Content-Type", "application/json");
        request.method(method, BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
      }
      HttpResponse<String> response = HTTP.send(request.build(), BodyHandlers.ofString(UTF_8));
      return new Response(method + " " + uri, response.statusCode(), response.body());
    } catch (IOException e) {
      throw new StackException(method + " " + uri + " failed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted during " + method + " " + uri);
    }
  }
}
