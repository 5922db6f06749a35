package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.query.http.QueryServer;
import dev.sediment.query.http.ServerHooks;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.error.LocationUnreachableException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Optional;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens on the query port until the store is open, so that {@code /health} can report the cause
 * of the delay.
 */
final class WaitingServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WaitingServer.class);

  private final SinkConfig config;
  private volatile @Nullable LocationUnreachableException cause;
  private @Nullable QueryServer server;
  private boolean closed;

  WaitingServer(SinkConfig config) {
    this.config = config;
  }

  /**
   * Answers every request with this from now on. If the port is taken, the next call tries again.
   */
  synchronized void report(LocationUnreachableException cause) {
    this.cause = cause;
    if (server == null && !closed && config.servesQueries()) {
      try {
        server = QueryPorts.serve(config, absentStore(), new ServerHooks() {});
      } catch (ConnectException e) {
        LOG.warn("Connector {} has no query port yet: {}", config.name(), e.getMessage());
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (server != null) {
      server.close();
      server = null;
    }
  }

  /** Returns a store that has failed with the latest cause, and throws that at every reader. */
  private GraphStore absentStore() {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("failure")) {
            return Optional.ofNullable(cause);
          } else if (method.isDefault()) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
          }
          throw cause;
        };
    return (GraphStore)
        Proxy.newProxyInstance(
            GraphStore.class.getClassLoader(), new Class<?>[] {GraphStore.class}, handler);
  }
}
