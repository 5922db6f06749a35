package dev.sediment.query.http.internal.exchange;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.http.internal.connection.VerbatimPaths;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Checks each request against the access policy, dispatches it to its route, and turns every
 * failure into a problem document.
 */
public final class ApiHandler extends Handler.Abstract {
  /** Hears of each request under {@code /v1} or to {@code /gremlin} that has ended. */
  @FunctionalInterface
  public interface RequestObserver {
    /** The status, as in nginx, of a request whose client left. It is recorded, and never sent. */
    int CLIENT_LEFT = 499;

    void observe(String route, int status, long nanos);
  }

  private final List<Route> routes;
  private final AccessPolicy policy;
  private final MemoryPool memory;
  private final RequestObserver observer;

  public ApiHandler(
      List<Route> routes, AccessPolicy policy, MemoryPool memory, RequestObserver observer) {
    this.routes = routes;
    this.policy = policy;
    this.memory = memory;
    this.observer = observer;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    long started = System.nanoTime();
    // A connection that waits for a flush or a record is not idle. Stalled reads and writes are.
    request.addIdleTimeoutListener(timeout -> false);
    policy.cors().label(request, response);
    if (CorsPolicy.isPreflight(request)) {
      policy.answerPreflight(request).send(response, callback);
      return true;
    }
    String path = VerbatimPaths.of(request);
    Route route = find(request.getMethod(), path);
    MemoryPool.Share share = memory.newShare();
    Deadline deadline = new Deadline();
    Reply reply;
    try (deadline) {
      policy.check(request, route == null ? Route.Access.RESTRICTED : route.access());
      reply =
          route == null
              ? noRoute(request.getMethod(), path)
              : run(route, request, path, share, deadline);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      share.close();
      reply = explain(e, route, deadline).toReply();
    }
    if (route != null
        && (route.template().startsWith("/v1/") || route.access() == Route.Access.DRIVER)) {
      int status = deadline.abandoned() ? RequestObserver.CLIENT_LEFT : reply.status();
      observer.observe(route.template(), status, System.nanoTime() - started);
    }
    if (deadline.abandoned()) {
      share.close();
      request.getConnectionMetaData().getConnection().getEndPoint().close();
      callback.failed(new EofException("The client has disconnected"));
    } else {
      reply.send(response, Callback.from(share::close, callback));
    }
    return true;
  }

  /** Gremlin's clients look for the cause in a member called {@code message}. */
  private static Problem explain(Throwable failure, @Nullable Route route, Deadline deadline) {
    Problem problem =
        RequestFailures.explain(failure, route == null ? "no route" : route.template(), deadline);
    return route != null && route.access() == Route.Access.DRIVER
        ? problem.with("message", problem.detail())
        : problem;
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

  private static Reply run(
      Route route, Request request, String path, MemoryPool.Share share, Deadline deadline) {
    String id =
        Percent.decode(requireNonNull(route.match(path)))
            .orElseThrow(() -> Problem.parameter("id", "in the path is not percent-encoded UTF-8"));
    QueryString parameters = QueryString.parse(request.getHttpURI().getQuery(), route.parameters());
    share.add(parameters.bytes());
    return route.action().apply(new ApiCall(request, path, id, parameters, share, deadline));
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
}
