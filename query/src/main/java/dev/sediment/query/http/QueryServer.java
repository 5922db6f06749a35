package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import java.net.URI;

/** Serves a store's HTTP API and console. */
public final class QueryServer implements AutoCloseable {
  private final URI uri;

  QueryServer(URI uri) {
    this.uri = uri;
  }

  /**
   * Starts serving, on daemon threads. Close the server before the store.
   *
   * @throws ServerStartException if the port is taken, the keystore cannot be read, or the host is
   *     not loopback and there is neither a token nor anonymous access
   */
  public static QueryServer start(GraphStore store, QueryOptions options) {
    throw new UnsupportedOperationException();
  }

  /** Returns the port that it listens on. */
  public int port() {
    return uri.getPort();
  }

  /** Returns the console's address, such as {@code http://127.0.0.1:8484/}. */
  public URI uri() {
    return uri;
  }

  /** Ends running requests, and frees the port, the threads and all snapshots. */
  @Override
  public void close() {}
}
