package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.http.internal.connection.VerbatimPaths;
import dev.sediment.query.http.internal.exchange.AccessPolicy;
import dev.sediment.query.http.internal.exchange.ApiHandler;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.routes.QueryLanguage;
import dev.sediment.query.internal.limits.MemoryPool;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.core.Configuration;
import org.eclipse.jetty.websocket.core.server.Handshaker;
import org.eclipse.jetty.websocket.core.server.WebSocketNegotiator;
import org.eclipse.jetty.websocket.core.server.WebSocketServerComponents;

/** Turns requests for {@code /gremlin} into WebSockets, and hands all other requests on. */
public final class DriverEndpoint extends Handler.Wrapper {
  /** Half of the server's connections, so that drivers cannot keep HTTP's clients out. */
  private static final int MOST_CONNECTIONS = 512;

  /** An idle connection holds nothing but its place, and not every driver pings or reconnects. */
  private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(30);

  private final Handshaker handshaker = Handshaker.newInstance();
  private final Set<DriverConnection> open = ConcurrentHashMap.newKeySet();
  private final DriverQueries queries;
  private final AccessPolicy policy;
  private final ApiHandler.RequestObserver observer;
  private final LongSupplier nanoClock;

  /** All that clients can make the server hold before they have shown the token. */
  private final MemoryPool strangersMemory;

  public DriverEndpoint(
      DriverQueries queries,
      AccessPolicy policy,
      ApiHandler.RequestObserver observer,
      LongSupplier nanoClock) {
    this.queries = queries;
    this.policy = policy;
    this.observer = observer;
    this.nanoClock = nanoClock;
    MemoryPool memory = queries.language().shared().memory();
    strangersMemory = memory.part(memory.capacity() / 8);
  }

  public int connections() {
    return open.size();
  }

  /** Ends what has waited too long for a client. Call it regularly. */
  public void closeLateConnections() {
    open.forEach(DriverConnection::checkTimes);
  }

  @Override
  public void setServer(Server server) {
    super.setServer(server);
    WebSocketServerComponents.ensureWebSocketComponents(server);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    if (!VerbatimPaths.of(request).equals(DriverQueries.PATH)
        || !handshaker.isWebSocketUpgradeRequest(request)) {
      return super.handle(request, response, callback);
    }
    DriverConnection connection;
    try {
      connection = admit(request);
    } catch (Problem refusal) {
      refusal.toReply().send(response, callback);
      return true;
    }
    WebSocketNegotiator negotiator =
        (upgrade, upgraded, done) -> {
          // Compression is declined. It would keep zlib's state, off the heap, for each connection.
          upgraded.setExtensions(List.of());
          return connection;
        };
    return handshaker.upgradeRequest(
            negotiator,
            request,
            response,
            callback,
            WebSocketServerComponents.getWebSocketComponents(getServer()),
            DriverEndpoint::configure)
        || super.handle(request, response, callback);
  }

  private DriverConnection admit(Request request) {
    boolean trusted = policy.checkUpgrade(request);
    QueryString parameters =
        QueryString.parse(request.getHttpURI().getQuery(), Route.READ_PARAMETERS);
    // One that has not shown the token gives way, or strangers could take every place.
    if (open.size() >= MOST_CONNECTIONS
        && open.stream().noneMatch(DriverConnection::closeIfStranger)) {
      throw new Problem(
          Problem.Code.TOO_MANY_QUERIES,
          "The server is at its limit of " + MOST_CONNECTIONS + " WebSockets; try again shortly");
    }
    QueryLanguage.Shared shared = queries.language().shared();
    return new DriverConnection(
        new DriverCalls(
            queries, observer, parameters, request.getHeaders().get(HttpHeader.USER_AGENT)),
        new SaslLogin(policy, trusted, nanoClock),
        new Inbox(trusted ? shared.memory() : strangersMemory, shared.bodyBytes(), nanoClock),
        shared.memory(),
        open,
        nanoClock);
  }

  /**
   * With no largest frame, Jetty splits no message that is sent. With fragments, it hands on what
   * it receives piece by piece, and allocates nothing for the length that a frame claims.
   */
  private static void configure(Configuration socket) {
    socket.setMaxFrameSize(0);
    socket.setAutoFragment(true);
    socket.setIdleTimeout(IDLE_TIMEOUT);
  }
}
