package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.query.http.QueryServer;
import dev.sediment.query.http.ServerHooks;
import dev.sediment.query.http.ServerStartException;
import dev.sediment.storage.GraphStore;
import java.net.BindException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/** Starts a connector's query server, even if an earlier task has not released the port yet. */
final class QueryPorts {
  private static final Duration PORT_WAIT = Duration.ofSeconds(5);

  private QueryPorts() {}

  /** Takes the port from a failed task at once, and waits a little for one that is stopping. */
  static QueryServer serve(SinkConfig config, GraphStore store, ServerHooks hooks) {
    long deadline = System.nanoTime() + PORT_WAIT.toNanos();
    LingeringServer.endFor(config.name());
    while (true) {
      try {
        return QueryServer.start(store, config.queryOptions().withHooks(hooks));
      } catch (ServerStartException e) {
        if (!isPortTaken(e)) {
          throw new ConnectException(e.getMessage(), e);
        } else if (LingeringServer.endOn(config.queryPort())) {
          continue;
        } else if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
          throw new ConnectException(e.getMessage() + " (query.host, query.port)", e);
        }
        LockSupport.parkNanos(PORT_WAIT.toNanos() / 10);
      }
    }
  }

  private static boolean isPortTaken(@Nullable Throwable failure) {
    return failure != null && (failure instanceof BindException || isPortTaken(failure.getCause()));
  }
}
