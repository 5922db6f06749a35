package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.run.GremlinEngine;
import dev.sediment.query.gremlin.internal.wire.WireRequest;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.query.http.internal.exchange.RequestFailures;
import dev.sediment.query.http.internal.routes.QueryLanguage;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.Snapshot;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** Decodes and runs the drivers' queries, whether they arrive over a WebSocket or over HTTP. */
public final class DriverQueries {
  static final String PATH = "/gremlin";

  /** A request over HTTP need not name its operation. */
  private static final Set<String> OPERATIONS = Set.of("bytecode", "eval", "");

  private final QueryLanguage gremlin;
  private final GremlinEngine engine;
  private final Duration timeout;

  public DriverQueries(QueryLanguage gremlin, Duration timeout) {
    this.gremlin = gremlin;
    this.timeout = timeout;
    engine = new GremlinEngine(gremlin.engineMemory());
  }

  QueryLanguage language() {
    return gremlin;
  }

  /** Reads a request's query, whose values the share pays for. */
  DriverQuery read(WireRequest request, QueryString urlParameters, MemoryPool.Share memory) {
    Map<?, ?> arguments = gremlin.shared().admission().waiting(() -> arguments(request, memory));
    if (request.processor().equals("session") || arguments.get("session") != null) {
      throw new Problem(
          Problem.Code.GREMLIN_REFUSED,
          "Sessions and transactions are not allowed: each query is read-only and independent."
              + " To run several queries on the same state of the graph, pin a snapshot");
    } else if (!OPERATIONS.contains(request.operation())) {
      throw QueryString.malformed("op", "one of bytecode, eval", request.operation());
    }
    return DriverQuery.of(arguments, urlParameters);
  }

  /** Runs a query that has been admitted, so that the server's time limit is already running. */
  void run(DriverQuery query, Snapshot graph, Deadline deadline, Responses responses) {
    if (!query.timeout().isZero() && query.timeout().compareTo(timeout) < 0) {
      deadline.start(query.timeout());
    }
    engine.run(graph, query.script(), deadline, responses::takeAll);
  }

  Problem explain(Throwable failure, Deadline deadline) {
    return failure instanceof QueryFailure stopped
        ? gremlin.explain(stopped)
        : RequestFailures.explain(failure, PATH, deadline);
  }

  /** Has a time limit too: a set of values with one hash code takes long to build. */
  private Map<?, ?> arguments(WireRequest request, MemoryPool.Share memory) {
    long started = System.nanoTime();
    try {
      return request.arguments(
          bytes -> {
            memory.add(bytes);
            if (Duration.ofNanos(System.nanoTime() - started).compareTo(timeout) > 0) {
              throw new Problem(
                  Problem.Code.TIMED_OUT,
                  "The request was not read within the time limit of "
                      + timeout.toMillis()
                      + " ms");
            }
          });
    } catch (IllegalArgumentException e) {
      throw unreadable(String.valueOf(e.getMessage()));
    }
  }

  static Problem unreadable(String cause) {
    // A query's failure cuts a message that quotes much of the request.
    return Problem.of(
        new QueryFailure(QueryFailure.Fault.MALFORMED, "The request cannot be read: " + cause));
  }
}
