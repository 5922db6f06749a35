package dev.sediment.query.http;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.MemoryLimitException;
import dev.sediment.storage.error.StoreException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each request through the guard to its route, and turns every failure into a problem. */
final class ApiHandler extends Handler.Abstract {
  private static final Logger LOGGER = LoggerFactory.getLogger(ApiHandler.class);

  private final List<Route> routes;
  private final Guard guard;
  private final MemoryPool memory;
  private final Metrics metrics;

  ApiHandler(List<Route> routes, Guard guard, MemoryPool memory, Metrics metrics) {
    this.routes = routes;
    this.guard = guard;
    this.memory = memory;
    this.metrics = metrics;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    long started = System.nanoTime();
    // A connection that waits for a flush or a record is not idle. Stalled reads and writes are.
    request.addIdleTimeoutListener(timeout -> false);
    String path = VerbatimPaths.of(request);
    Route route = find(request.getMethod(), path);
    MemoryPool.Share share = memory.newShare();
    Reply reply;
    try {
      guard.check(request, route == null ? Route.Access.GUARDED : route.access());
      reply = route == null ? noRoute(request.getMethod(), path) : run(route, request, path, share);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      share.close();
      reply = explain(e, route).toReply();
    }
    if (route != null && route.template().startsWith("/v1/")) {
      metrics.observe(route.template(), reply.status(), System.nanoTime() - started);
    }
    reply.send(response, Callback.from(share::close, callback));
    return true;
  }

  private @Nullable Route find(String method, String path) {
    String wanted = method.equals("HEAD") ? "GET" : method;
    for (Route route : routes) {
      if (route.method().equals(wanted) && route.match(path) != null) {
        return route;
      }
    }
    return null;
  }

  private static Reply run(Route route, Request request, String path, MemoryPool.Share share) {
    String id =
        Percent.decode(requireNonNull(route.match(path)))
            .orElseThrow(() -> Problem.parameter("id", "in the path is not percent-encoded UTF-8"));
    Parameters parameters = Parameters.parse(request.getHttpURI().getQuery(), route.parameters());
    share.add(parameters.bytes());
    return route.action().apply(new Call(request, path, id, parameters, share));
  }

  private Reply noRoute(String method, String path) {
    String allowed =
        routes.stream()
            .filter(route -> route.match(path) != null)
            .map(Route::method)
            .collect(Collectors.joining(", "));
    if (allowed.isEmpty()) {
      throw new Problem(
          Problem.Code.NOT_FOUND,
          "There is no route "
              + Problem.quote(path)
              + "; /openapi.json lists them, and a slash in an id is written %2F");
    }
    String detail = "This route takes " + allowed + ", not " + Problem.quote(method);
    return new Problem(Problem.Code.METHOD_NOT_ALLOWED, detail)
        .toReply()
        .withHeader("Allow", allowed);
  }

  private static Problem explain(Throwable failure, @Nullable Route route) {
    if (failure instanceof Problem problem) {
      return problem;
    } else if (failure instanceof MemoryLimitException) {
      return new Problem(Problem.Code.OVER_MEMORY, "" + failure.getMessage());
    } else if (failure instanceof CancellationException) {
      return new Problem(Problem.Code.BUSY, "The server is stopping");
    }
    LOGGER.error("A request to {} failed", route == null ? "no route" : route.template(), failure);
    if (failure instanceof StoreException) {
      return new Problem(Problem.Code.STORE_FAILED, "" + failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      return new Problem(Problem.Code.BUSY, "The server is short of memory; try again shortly");
    }
    return new Problem(Problem.Code.INTERNAL, "The request failed; the server's log has the cause");
  }
}
