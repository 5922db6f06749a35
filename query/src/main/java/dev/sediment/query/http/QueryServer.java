package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import java.net.URI;
import java.util.function.LongSupplier;

/**
 * Serves a store's HTTP API, its console, and the protocol of TinkerPop's drivers. It is
 * thread-safe.
 *
 * <pre>{@code
 * try (QueryServer server = QueryServer.start(store, QueryOptions.DEFAULTS.withPort(0))) {
 *   System.out.println(server.uri());
 * }
 * }</pre>
 */
public final class QueryServer implements AutoCloseable {
  private final Api api;
  private final Listener listener;

  private QueryServer(Api api, Listener listener) {
    this.api = api;
    this.listener = listener;
  }

  /**
   * Starts a server on daemon threads, and returns once it is listening. The caller must close the
   * server before closing the store.
   *
   * @throws ServerStartException if the host is unknown, the port is in use, the keystore cannot be
   *     read, the host is not loopback and there is neither a token nor anonymous access, or every
   *     origin is allowed and there is no token
   */
  public static QueryServer start(GraphStore store, QueryOptions options) {
    return start(store, options, System::nanoTime);
  }

  /** Starts a server with a clock that tests can advance. */
  static QueryServer start(GraphStore store, QueryOptions options, LongSupplier nanoClock) {
    // Jetty finds its services through this loader, and a Connect worker has a Jetty of its own.
    Thread thread = Thread.currentThread();
    ClassLoader callers = thread.getContextClassLoader();
    thread.setContextClassLoader(QueryServer.class.getClassLoader());
    try {
      Api api = new Api(store, options, nanoClock);
      try {
        return new QueryServer(api, Listener.start(options, api.handler(), api.threads()));
      } catch (RuntimeException e) {
        api.close();
        throw e;
      }
    } finally {
      thread.setContextClassLoader(callers);
    }
  }

  /** Returns the port that the server listens on, which is useful if it was started with port 0. */
  public int port() {
    return uri().getPort();
  }

  /** Returns the console's address, such as {@code http://127.0.0.1:8484/}. */
  public URI uri() {
    return listener.uri();
  }

  /**
   * Stops running requests, and releases the port, the threads and all snapshots. It does not close
   * the store.
   */
  @Override
  public void close() {
    listener.close();
    api.close();
  }
}
