package dev.sediment.connect.internal.service;

import dev.sediment.connect.internal.config.SinkConfig;
import dev.sediment.query.http.QueryServer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the query server of a failed task running for {@code query.after.failure.ms}, or until a
 * new task in this worker replaces it. Connect never calls a failed task again, so stopping or
 * deleting the connector does not close this server.
 */
final class LingeringServer {
  private static final Logger LOG = LoggerFactory.getLogger(LingeringServer.class);
  private static final Set<LingeringServer> ALL = ConcurrentHashMap.newKeySet();

  private final String connector;
  private final QueryServer server;
  private final ServedStore store;
  private final CountDownLatch ended = new CountDownLatch(1);

  private LingeringServer(String connector, QueryServer server, ServedStore store) {
    this.connector = connector;
    this.server = server;
    this.store = store;
  }

  /** Takes over a server and its frozen store, and closes both in the end. */
  static void keep(SinkConfig config, QueryServer server, ServedStore store) {
    LingeringServer lingering = new LingeringServer(config.name(), server, store);
    Duration limit = config.queryAfterFailure();
    LOG.warn(
        "The task of connector {} has failed. {} answers from the graph as it is now for another"
            + " {} ms (query.after.failure.ms), or until a new task starts.",
        config.name(),
        server.uri(),
        limit.toMillis());
    ALL.add(lingering);
    Thread timer = new Thread(() -> lingering.endAfter(limit), "sediment-after-failure");
    timer.setDaemon(true);
    timer.start();
  }

  /** Ends the servers that a connector has left behind, whatever their ports. */
  static void endFor(String connector) {
    endAll(lingering -> lingering.connector.equals(connector));
  }

  /** Ends the servers on a port, whatever their connectors. Returns whether there was one. */
  static boolean endOn(int port) {
    return endAll(lingering -> lingering.server.port() == port);
  }

  private static boolean endAll(Predicate<LingeringServer> wanted) {
    List<LingeringServer> found = ALL.stream().filter(wanted).toList();
    found.forEach(lingering -> lingering.end("a new task takes its place"));
    return !found.isEmpty();
  }

  private void endAfter(Duration limit) {
    try {
      if (!ended.await(limit.toMillis(), TimeUnit.MILLISECONDS)) {
        end("query.after.failure.ms has passed");
      }
    } catch (InterruptedException e) {
      end("its thread was interrupted");
    }
  }

  /** Returns only when the port is free, also if another thread got here first. */
  private synchronized void end(String reason) {
    if (ended.getCount() > 0) {
      ended.countDown();
      LOG.info("Closing the query port of the failed task of connector {}: {}", connector, reason);
      try (store) {
        server.close();
      } finally {
        ALL.remove(this);
      }
    }
  }
}
