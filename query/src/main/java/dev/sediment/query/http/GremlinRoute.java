package dev.sediment.query.http;

import dev.sediment.query.gremlin.GremlinException;
import dev.sediment.query.gremlin.GremlinLimits;
import dev.sediment.query.gremlin.GremlinRunner;
import dev.sediment.storage.Snapshot;
import java.io.IOException;
import java.io.UncheckedIOException;

/** {@code POST /v1/gremlin}. */
final class GremlinRoute {
  private final Reads reads;
  private final Admission admission;
  private final Reservation engineMemory;
  private final int bodyBytes;
  private final GremlinRunner runner;

  private GremlinRoute(Reads reads, Admission admission, MemoryPool pool, QueryLimits limits) {
    this.reads = reads;
    this.admission = admission;
    bodyBytes = limits.bodyBytes();
    long engineBytes = Math.max(1, limits.memoryBytes() / 2);
    engineMemory = new Reservation(pool, engineBytes);
    // A result lies in the other half. One that could never fit there is too large, not unlucky.
    long resultBytes = Math.max(1, Math.min(limits.resultBytes(), limits.memoryBytes() / 4));
    runner =
        new GremlinRunner(
            new GremlinLimits(limits.timeout(), engineBytes, Long.MAX_VALUE, resultBytes));
  }

  static Route of(Reads reads, Admission admission, MemoryPool pool, QueryLimits limits) {
    return Route.guarded(
            "POST", "/v1/gremlin", new GremlinRoute(reads, admission, pool, limits)::answer)
        .taking("snapshot", "after", "wait_ms");
  }

  private Reply answer(Call call) {
    byte[] body = admission.waiting(() -> GremlinRequest.receive(call, bodyBytes));
    GremlinRequest request = GremlinRequest.parse(body, call.memory());
    return reads.query(call, lease -> engineMemory.run(() -> run(call, lease.snapshot(), request)));
  }

  private Reply run(Call call, Snapshot graph, GremlinRequest request) {
    Body body = call.newBody();
    body.write("{\"items\":[");
    long empty = body.size();
    GremlinRunner.Results results =
        json -> {
          if (body.size() > empty) {
            body.write(",");
          }
          body.write(json);
        };
    try {
      runner.run(graph, request.gremlin(), request.bindings(), results);
    } catch (GremlinException e) {
      throw new Problem(code(e.reason()), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    body.write("]}");
    return Reply.ok(Reply.JSON, body.buffers());
  }

  private static Problem.Code code(GremlinException.Reason reason) {
    return switch (reason) {
      case MALFORMED -> Problem.Code.GREMLIN_MALFORMED;
      case REFUSED -> Problem.Code.GREMLIN_REFUSED;
      case FAILED -> Problem.Code.GREMLIN_FAILED;
      case TIMED_OUT -> Problem.Code.TIMED_OUT;
      case OVER_MEMORY -> Problem.Code.OVER_MEMORY;
      case TOO_LARGE -> Problem.Code.RESULT_TOO_LARGE;
    };
  }
}
