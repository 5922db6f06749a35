package dev.sediment.query.http.internal.drivers;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongSupplier;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.core.CloseStatus;
import org.eclipse.jetty.websocket.core.CoreSession;
import org.eclipse.jetty.websocket.core.Frame;
import org.eclipse.jetty.websocket.core.FrameHandler;
import org.eclipse.jetty.websocket.core.OpCode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One driver's WebSocket. A request waits in this connection's queue, runs on a server thread, and
 * occupies one of the connection's places until the client has read its responses. A client that
 * does not read therefore blocks only itself. The socket is read throughout, so that a close is
 * noticed and stops the queries.
 */
final class DriverConnection implements FrameHandler {
  private static final Logger LOGGER = LoggerFactory.getLogger(DriverConnection.class);

  /** How many of its requests are running or being sent at once. */
  private static final int PLACES = 8;

  /** Refusals need no place, so with this many unsent the socket is no longer read. */
  private static final int MOST_UNSENT = 64;

  private final DriverCalls calls;
  private final SaslLogin login;
  private final Inbox inbox;
  private final MemoryPool memory;
  private final Set<DriverConnection> open;
  private final LongSupplier nanoClock;

  private final Deque<Inbox.Message> waiting = new ArrayDeque<>();
  private final Set<Deadline> running = new HashSet<>();
  private @Nullable CoreSession socket;
  private @Nullable Outbox outbox;
  private int placesTaken;
  private boolean paused;
  private boolean closed;

  /** Creates one that is a member of {@code open} while it is open. */
  DriverConnection(
      DriverCalls calls,
      SaslLogin login,
      Inbox inbox,
      MemoryPool memory,
      Set<DriverConnection> open,
      LongSupplier nanoClock) {
    this.calls = calls;
    this.login = login;
    this.inbox = inbox;
    this.memory = memory;
    this.open = open;
    this.nanoClock = nanoClock;
  }

  @Override
  public void onOpen(CoreSession session, Callback done) {
    synchronized (this) {
      socket = session;
      outbox = new Outbox(session, nanoClock);
      open.add(this);
    }
    session.addIdleTimeoutListener(timeout -> isIdle());
    done.succeeded();
    session.demand();
  }

  @Override
  public void onFrame(Frame frame, Callback done) {
    if (frame.getOpCode() == OpCode.CLOSE) {
      stop();
      done.succeeded();
    } else if (frame.getOpCode() == OpCode.PING) {
      ByteBuffer echo =
          frame.hasPayload() ? BufferUtil.copy(frame.getPayload()) : BufferUtil.EMPTY_BUFFER;
      done.succeeded();
      socket().sendFrame(new Frame(OpCode.PONG, echo), Callback.from(this::readOn), false);
    } else {
      if (frame.isDataFrame()) {
        receive(frame);
      }
      done.succeeded();
      readOn();
    }
  }

  @Override
  public void onError(Throwable cause, Callback done) {
    LOGGER.debug("A driver's connection failed", cause);
    done.succeeded();
  }

  @Override
  public void onClosed(CloseStatus status, Callback done) {
    stop();
    open.remove(this);
    done.succeeded();
  }

  /** Refuses requests whose login has not come, and disconnects a client that holds memory idly. */
  void checkTimes() {
    boolean late;
    synchronized (this) {
      serveWaiting();
      late = inbox.isLate() || outbox().isLate();
    }
    if (late) {
      LOGGER.info(
          "Closing the connection of the Gremlin driver at {}, which sends or reads too slowly",
          socket().getRemoteAddress());
      abort();
    }
  }

  /** Disconnects the client if it has not shown the token, and returns whether it did so. */
  boolean closeIfStranger() {
    synchronized (this) {
      if (login.isTrusted()) {
        return false;
      }
    }
    abort();
    return true;
  }

  private synchronized void receive(Frame frame) {
    Inbox.Message message = closed ? null : inbox.take(frame);
    if (message == null) {
      return;
    }
    Problem refusal = message.refusal();
    if (message.request().operation().equals("authentication")) {
      logIn(message);
    } else if (refusal != null) {
      refuse(message, refusal);
    } else {
      waiting.add(message);
      if (login.challenge()) {
        reply(message, DriverCalls.challenge(message.request(), login.refusal()));
      }
    }
    serveWaiting();
  }

  /** A login has no response of its own: the requests that waited for it get theirs. */
  private void logIn(Inbox.Message message) {
    inbox.release(message);
    if (!login.isTrusted()) {
      login.check(message.request());
      if (login.isTrusted()) {
        inbox.moveTo(memory);
      } else if (waiting.isEmpty()) {
        reply(message, calls.refuse(message, login.refusal()));
      }
    }
  }

  private void serveWaiting() {
    while (login.hasFailed() && !waiting.isEmpty()) {
      refuse(waiting.remove(), login.refusal());
    }
    while (login.isTrusted() && placesTaken < PLACES && !waiting.isEmpty()) {
      Inbox.Message message = waiting.remove();
      placesTaken++;
      try {
        socket().getWebSocketComponents().getExecutor().execute(() -> serve(message));
      } catch (RejectedExecutionException serverIsStopping) {
        inbox.release(message);
        stop();
      }
    }
  }

  private void serve(Inbox.Message message) {
    MemoryPool.Share share = memory.newShare();
    Deadline deadline = new Deadline();
    synchronized (this) {
      running.add(deadline);
      if (closed) {
        deadline.abandon();
      }
    }
    List<ByteBuffer> responses;
    try {
      responses = calls.answer(message, share, deadline);
    } catch (RuntimeException | Error e) {
      // No response can be made, and the driver must not wait for one.
      share.close();
      abort();
      throw e;
    } finally {
      synchronized (this) {
        running.remove(deadline);
        inbox.release(message);
      }
    }
    outbox().send(message.opCode(), responses, () -> leavePlace(share));
  }

  private void leavePlace(MemoryPool.Share share) {
    share.close();
    synchronized (this) {
      placesTaken--;
      serveWaiting();
    }
    resume();
  }

  private void refuse(Inbox.Message message, Problem problem) {
    inbox.release(message);
    reply(message, calls.refuse(message, problem));
  }

  private void reply(Inbox.Message message, ByteBuffer response) {
    outbox().send(message.opCode(), List.of(response), this::resume);
  }

  /** Asks for the next frame, now or once the client has taken some responses. */
  private void readOn() {
    synchronized (this) {
      paused = true;
    }
    resume();
  }

  private void resume() {
    synchronized (this) {
      if (!paused || closed || outbox().unsent() >= MOST_UNSENT) {
        return;
      }
      paused = false;
    }
    socket().demand();
  }

  private void abort() {
    stop();
    open.remove(this);
    socket().abort();
  }

  private synchronized void stop() {
    closed = true;
    running.forEach(Deadline::abandon);
    waiting.forEach(inbox::release);
    waiting.clear();
    inbox.dropArriving();
  }

  private synchronized boolean isIdle() {
    return placesTaken == 0;
  }

  private synchronized CoreSession socket() {
    return requireNonNull(socket);
  }

  private synchronized Outbox outbox() {
    return requireNonNull(outbox);
  }
}
