package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import java.net.URI;
import java.util.function.LongSupplier;

/**
 * Serves a store's HTTP API, its console, and the protocol of TinkerPop's drivers.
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
   * Starts serving, on daemon threads. Close the server before the store.
   *
   * @throws ServerStartException if the port is taken, the keystore cannot be read, the host is not
   *     loopback and there is neither a token nor anonymous access, or every origin is allowed and
   *     there is no token
   */
  public static QueryServer start(GraphStore store, QueryOptions options) {
    return start(store, options, System::nanoTime);
  }

  /** Starts with another clock for deciding when a page has spent its time on catching up. */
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

  /** Returns the port that it listens on. */
  public int port() {
    return uri().getPort();
  }

  /** Returns the console's address, such as {@code http://127.0.0.1:8484/}. */
  public URI uri() {
    return listener.uri();
  }

  /** Ends running requests, and frees the port, the threads and all snapshots. */
  @Override
  public void close() {
    listener.close();
    api.close();
  }
}
