package dev.sediment.query.http;

import dev.sediment.query.http.internal.connection.ApiConnectionFactory;
import dev.sediment.query.http.internal.exchange.CorsPolicy;
import dev.sediment.query.http.internal.exchange.Problem;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Objects;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty, set up for one handler on one port. */
final class Listener implements AutoCloseable {
  private static final Logger LOGGER = LoggerFactory.getLogger(Listener.class);

  /** A derived id is three texts of 4 KiB, and a byte of them can take five characters in a URL. */
  private static final int HEADER_BYTES = 72 << 10;

  private static final int CONNECTIONS = 1024;

  /** Jetty interrupts requests that still run after half of this. Connect allows a stop 5 s. */
  private static final int STOP_MILLIS = 1500;

  private final Server server;
  private final URI uri;

  private Listener(Server server, URI uri) {
    this.server = server;
    this.uri = uri;
  }

  static Listener start(QueryOptions options, Handler handler, int maxThreads) {
    InetAddress address = resolve(options);
    if (options.corsOrigins().contains(CorsPolicy.ANY) && options.token() == null) {
      throw new ServerStartException(
          "The origin * lets every web page read the graph, so it needs a token (query.token);"
              + " or list the origins in query.cors.origins",
          null);
    }
    QueuedThreadPool threads = new QueuedThreadPool(maxThreads, 4);
    threads.setName("sediment-http");
    threads.setDaemon(true);
    threads.setStopTimeout(STOP_MILLIS);
    Server server =
        new Server(threads, new ScheduledExecutorScheduler("sediment-http-timer", true), null);
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(HEADER_BYTES);
    http.setUriCompliance(UriCompliance.UNSAFE);
    // Else a header is matched against the connection's earlier ones in any case, a token too.
    http.setHeaderCacheCaseSensitive(true);
    Path keystore = options.keystore();
    ConnectionFactory[] protocols = {new ApiConnectionFactory(http)};
    if (keystore != null) {
      // Whether the certificate fits the name is for the client to judge.
      http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
      protocols =
          AbstractConnectionFactory.getFactories(
              Tls.load(keystore, options.keystorePassword()), protocols);
    }
    ServerConnector connector = new ServerConnector(server, 1, 1, protocols);
    connector.setHost(address.getHostAddress());
    connector.setPort(options.port());
    connector.setAcceptQueueSize(CONNECTIONS);
    server.addConnector(connector);
    server.addBean(new NetworkConnectionLimit(CONNECTIONS, connector));
    server.setHandler(handler);
    server.setErrorHandler(Listener::answerUnreadable);
    try {
      connector.open();
      server.start();
      String scheme = keystore == null ? "http" : "https";
      String host = address.isAnyLocalAddress() ? "localhost" : options.host();
      return new Listener(
          server, new URI(scheme, null, host, connector.getLocalPort(), "/", null, null));
    } catch (Exception e) {
      stop(server);
      connector.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new ServerStartException(
          "The query API cannot listen on %s port %d: %s"
              .formatted(options.host(), options.port(), cause.getMessage()),
          e);
    }
  }

  URI uri() {
    return uri;
  }

  @Override
  public void close() {
    stop(server);
  }

  private static InetAddress resolve(QueryOptions options) {
    InetAddress address;
    try {
      address = InetAddress.getByName(options.host());
    } catch (UnknownHostException e) {
      throw new ServerStartException("The query API's host " + options.host() + " is unknown", e);
    }
    if (!address.isLoopbackAddress() && options.token() == null && !options.anonymous()) {
      throw new ServerStartException(
          "The query API's host "
              + options.host()
              + " is not loopback, so it needs a token (query.token) or anonymous access"
              + " (query.allow.anonymous=true)",
          null);
    }
    return address;
  }

  private static boolean answerUnreadable(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    String detail = "The request failed: " + request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    new Problem(status == 500 ? Problem.Code.INTERNAL : Problem.Code.BAD_REQUEST, detail)
        .toReply(status)
        .send(response, callback);
    return true;
  }

  private static void stop(Server server) {
    // An interrupted caller would cut the stop short, and leave the port and threads behind.
    boolean interrupted = Thread.interrupted();
    try {
      server.stop();
    } catch (Exception e) {
      LOGGER.warn("The query API did not stop cleanly", e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
