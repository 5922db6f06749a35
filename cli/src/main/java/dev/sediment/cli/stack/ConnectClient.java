package dev.sediment.cli.stack;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sediment.cli.stack.JsonClient.Response;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of Kafka Connect's REST API that the demo and the tests use. */
public final class ConnectClient {
  private static final int REBALANCE_RETRIES = 240;

  private final JsonClient http;

  /** Creates one for a worker's address. */
  public ConnectClient(URI worker) {
    http = new JsonClient(worker);
  }

  /** Returns the worker's address. */
  public URI uri() {
    return http.uri();
  }

  /** Sends any request, again while the cluster answers that it is rebalancing. */
  public Response send(String method, String path, @Nullable Object body) {
    Response response = http.send(method, path, body);
    for (int retry = 0; retry < REBALANCE_RETRIES && rebalancing(response); retry++) {
      Waiting.pause(Duration.ofMillis(250));
      response = http.send(method, path, body);
    }
    return response;
  }

  /** Creates a connector, or replaces its settings. */
  public void put(String connector, Map<String, String> settings) {
    send("PUT", path(connector, "/config"), settings).requireOk();
  }

  /** Deletes a connector, if there is one of this name. */
  public void delete(String connector) {
    Response response = send("DELETE", path(connector, ""), null);
    if (response.status() != 404) {
      response.requireOk();
    }
  }

  /** Asks a connector to {@code pause}, {@code resume} or {@code stop}, without waiting. */
  public void request(String connector, String action) {
    send("PUT", path(connector, "/" + action), null).requireOk();
  }

  /** Restarts a connector and its tasks, without waiting. */
  public void restart(String connector) {
    send("POST", path(connector, "/restart?includeTasks=true"), null).requireOk();
  }

  /** Returns a connector's status, which has no {@code connector} or {@code tasks} until known. */
  public JsonNode status(String connector) {
    return send("GET", path(connector, "/status"), null).json();
  }

  /** Returns the stack trace of the connector or of a task, if one has failed. */
  public Optional<String> failure(String connector) {
    return Optional.ofNullable(status(connector).findValue("trace")).map(JsonNode::asText);
  }

  /** Waits until at least this many tasks run; throws with the trace if one fails instead. */
  public void awaitRunning(String connector, int tasks) {
    Waiting.until(
        () -> {
          JsonNode status = status(connector);
          if (status.findValue("trace") != null) {
            throw new StackException(connector + " failed: " + status.findValue("trace").asText());
          }
          return status.path("tasks").findValuesAsText("state").stream()
                  .filter("RUNNING"::equals)
                  .count()
              >= tasks;
        },
        () -> connector + " is not running: " + status(connector));
  }

  /** Waits until the connector or a task has failed, and returns the stack trace. */
  public String awaitFailure(String connector) {
    Waiting.until(
        () -> failure(connector).isPresent(),
        () -> connector + " has not failed: " + status(connector));
    return failure(connector).orElseThrow();
  }

  /** Waits until the connector itself is in a state, such as {@code PAUSED} or {@code STOPPED}. */
  public void awaitState(String connector, String state) {
    Waiting.until(
        () -> status(connector).at("/connector/state").asText().equals(state),
        () -> connector + " is not " + state + ": " + status(connector));
  }

  boolean serves() {
    try {
      if (!Ports.accepts(uri().getPort()) || !http.send("GET", "/connectors", null).ok()) {
        return false;
      }
      Response health = http.send("GET", "/health", null);
      // Workers before Kafka 3.9 have no such route.
      return health.ok() || health.status() == 404;
    } catch (StackException notYet) {
      return false;
    }
  }

  private static boolean rebalancing(Response response) {
    return (response.status() == 409 && !response.body().contains("already exists"))
        || (response.status() == 500 && response.body().contains("rebalance"));
  }

  private static String path(String connector, String rest) {
    return "/connectors/" + JsonClient.encode(connector) + rest;
  }
}
