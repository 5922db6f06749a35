package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.wire.WireFormat;
import dev.sediment.query.http.internal.exchange.Problem;
import java.util.Map;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.process.traversal.Failure;
import org.jspecify.annotations.Nullable;

/** The status codes of the driver protocol. */
final class DriverStatus {
  static final int SUCCESS = 200;
  static final int NO_CONTENT = 204;
  static final int PARTIAL_CONTENT = 206;
  static final int AUTHENTICATE = 407;

  private static final int UNAUTHORIZED = 401;
  private static final int FORBIDDEN = 403;
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int MALFORMED_REQUEST = 498;
  private static final int INVALID_ARGUMENTS = 499;
  private static final int SERVER_ERROR = 500;
  private static final int FAIL_STEP = 595;
  private static final int TEMPORARY_ERROR = 596;
  private static final int EVALUATION_ERROR = 597;
  private static final int TIMEOUT = 598;

  private DriverStatus() {}

  /** Returns the status for a problem. Its attribute {@code code} is the one that HTTP gives. */
  static WireFormat.Status of(@Nullable UUID requestId, Problem problem, Throwable thrown) {
    String code = problem.code().text();
    return thrown.getCause() instanceof Failure
        ? new WireFormat.Status(
            requestId,
            FAIL_STEP,
            problem.detail(),
            Map.of("code", code, "failStepMessage", problem.detail()))
        : new WireFormat.Status(
            requestId, number(problem.code()), problem.detail(), Map.of("code", code));
  }

  private static int number(Problem.Code code) {
    return switch (code) {
      case UNAUTHORIZED -> UNAUTHORIZED;
      case GREMLIN_REFUSED -> FORBIDDEN;
      case TOO_MANY_QUERIES -> TOO_MANY_REQUESTS;
      case BAD_REQUEST, BODY_TOO_LARGE -> MALFORMED_REQUEST;
      case BAD_PARAMETER, EXPIRED, SNAPSHOT_TOO_OLD -> INVALID_ARGUMENTS;
      case BUSY, NOT_APPLIED, NOT_READY -> TEMPORARY_ERROR;
      case GREMLIN_MALFORMED, GREMLIN_FAILED, RESULT_TOO_LARGE, OVER_MEMORY -> EVALUATION_ERROR;
      case TIMED_OUT -> TIMEOUT;
      default -> SERVER_ERROR;
    };
  }
}
