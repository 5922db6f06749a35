package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.wire.WireFormat;
import dev.sediment.query.gremlin.internal.wire.WireRequest;
import dev.sediment.query.http.internal.exchange.ApiHandler.RequestObserver;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.query.http.internal.routes.QueryLanguage;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Produces the responses to the messages of one WebSocket. The metrics count each request under the
 * status that the HTTP API would have returned.
 */
final class DriverCalls {
  private final DriverQueries queries;
  private final RequestObserver observer;
  private final QueryString urlParameters;
  private final @Nullable String userAgent;

  DriverCalls(
      DriverQueries queries,
      RequestObserver observer,
      QueryString urlParameters,
      @Nullable String userAgent) {
    this.queries = queries;
    this.observer = observer;
    this.urlParameters = urlParameters;
    this.userAgent = userAgent;
  }

  /**
   * Runs a request on this thread, which must be the deadline's. The share pays for the responses.
   */
  List<ByteBuffer> answer(Inbox.Message message, MemoryPool.Share memory, Deadline deadline) {
    List<ByteBuffer> responses;
    int status;
    try (deadline) {
      responses = run(message.request(), memory, deadline);
      status = 200;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      memory.close();
      Problem problem = queries.explain(e, deadline);
      responses = List.of(error(message.request(), problem, e));
      status = problem.code().status();
    }
    observe(message, deadline.abandoned() ? RequestObserver.CLIENT_LEFT : status);
    return responses;
  }

  ByteBuffer refuse(Inbox.Message message, Problem problem) {
    observe(message, problem.code().status());
    return error(message.request(), problem, problem);
  }

  static ByteBuffer challenge(WireRequest request, Problem why) {
    return Responses.bare(
        request.format(),
        new WireFormat.Status(request.id(), DriverStatus.AUTHENTICATE, why.detail(), Map.of()));
  }

  private List<ByteBuffer> run(WireRequest request, MemoryPool.Share memory, Deadline deadline) {
    if (request.operation().equals("close")) {
      // A driver ends its session before it disconnects, though it was never given one.
      WireFormat.Status done = new WireFormat.Status(request.id(), DriverStatus.NO_CONTENT);
      return List.of(Responses.bare(request.format(), done));
    }
    DriverQuery query = queries.read(request, urlParameters, memory);
    if (request.id() == null) {
      throw DriverQueries.unreadable("its requestId is missing, or is not a UUID");
    }
    QueryLanguage gremlin = queries.language();
    Responses responses =
        new Responses(
            new Responses.Addressee(request.id(), request.format(), userAgent),
            query,
            /* batched= */ true,
            gremlin.newResultLimit(),
            memory);
    return gremlin
        .shared()
        .reads()
        .query(
            query.parameters(),
            deadline,
            held -> {
              queries.run(query, held.snapshot(), deadline, responses);
              return responses.buffers();
            });
  }

  private static ByteBuffer error(WireRequest request, Problem problem, Throwable thrown) {
    return Responses.bare(request.format(), DriverStatus.of(request.id(), problem, thrown));
  }

  private void observe(Inbox.Message message, int status) {
    observer.observe(DriverQueries.PATH, status, System.nanoTime() - message.arrivedNanos());
  }
}
