package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.wire.WireRequest;
import dev.sediment.query.http.internal.exchange.AccessPolicy;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.internal.limits.QueryFailure;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The authentication state of one connection, whose client sends the token as the password of SASL
 * PLAIN. The server answers the first request with a challenge, and queues that request and later
 * ones until the reply arrives. It sends only one challenge, because the Java driver fails on a
 * second. It is not thread-safe.
 */
final class SaslLogin {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** A login that costs more to read than this has more in it than names and a token. */
  private static final int MOST_BYTES = 64 << 10;

  private enum State {
    UNASKED,
    ASKED,
    FAILED,
    TRUSTED
  }

  private final AccessPolicy policy;
  private final LongSupplier nanoClock;
  private State state;
  private String lack = "This server needs its token as the password, with any user name";
  private long askedAt;
  private long bytesRead;

  SaslLogin(AccessPolicy policy, boolean trusted, LongSupplier nanoClock) {
    this.policy = policy;
    this.nanoClock = nanoClock;
    state = trusted ? State.TRUSTED : State.UNASKED;
  }

  boolean isTrusted() {
    return state == State.TRUSTED;
  }

  /** Returns whether to send the challenge now, which is true once. */
  boolean challenge() {
    if (state != State.UNASKED) {
      return false;
    }
    state = State.ASKED;
    askedAt = nanoClock.getAsLong();
    return true;
  }

  /** Takes a request whose operation is {@code authentication}. */
  void check(WireRequest login) {
    bytesRead = 0;
    try {
      boolean right =
          login.arguments(this::count).get("sasl") instanceof String credentials
              && policy.hasTokenAsPassword(credentials, '\0', 2);
      state = right ? State.TRUSTED : State.FAILED;
      lack = "The password is wrong; it must be the server's token";
    } catch (IllegalArgumentException | QueryFailure e) {
      state = State.FAILED;
      lack = DriverQueries.unreadable(String.valueOf(e.getMessage())).detail();
    }
  }

  /** Returns whether the password was wrong or has not come in time. A right one still counts. */
  boolean hasFailed() {
    if (state == State.ASKED && nanoClock.getAsLong() - askedAt > PATIENCE_NANOS) {
      state = State.FAILED;
    }
    return state == State.FAILED;
  }

  Problem refusal() {
    return new Problem(Problem.Code.UNAUTHORIZED, lack);
  }

  private void count(long bytes) {
    bytesRead += bytes;
    if (bytesRead > MOST_BYTES) {
      throw new IllegalArgumentException("the login is too large");
    }
  }
}
