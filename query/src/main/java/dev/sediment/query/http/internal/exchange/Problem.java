package dev.sediment.query.http.internal.exchange;

import dev.sediment.query.internal.limits.QueryFailure;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** Ends a request with an RFC 9457 problem document. The message is its {@code detail}. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int QUOTED_CHARS = 200;

  /** In lower case, the document's {@code code}: what a program should switch on. */
  public enum Code {
    BAD_REQUEST(400),
    BAD_PARAMETER(400),
    CYPHER_MALFORMED(400),
    CYPHER_REFUSED(400),
    CYPHER_FAILED(400),
    GREMLIN_MALFORMED(400),
    GREMLIN_REFUSED(400),
    GREMLIN_FAILED(400),

    UNAUTHORIZED(401),
    FOREIGN_REQUEST(403),
    NOT_FOUND(404),
    METHOD_NOT_ALLOWED(405),
    READ_ONLY(409),
    SNAPSHOT_TOO_OLD(409),
    EXPIRED(410),
    BODY_TOO_LARGE(413),
    RESULT_TOO_LARGE(422),
    OVER_MEMORY(422),
    TOO_MANY_QUERIES(429),
    TOO_MANY_SNAPSHOTS(429),
    STORE_FAILED(500),
    INTERNAL(500),
    NOT_APPLIED(503),
    NOT_READY(503),
    BUSY(503),
    TIMED_OUT(504);

    private final int status;

    Code(int status) {
      this.status = status;
    }

    public int status() {
      return status;
    }

    /** Returns it as clients see it. */
    public String text() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Code code;
  private final QueryFailure.@Nullable Place place;
  private final LinkedHashMap<String, String> extensions = new LinkedHashMap<>();

  public Problem(Code code, String detail) {
    this(code, detail, null);
  }

  /** Creates one with a query's message, and its place in the query's text if it has one. */
  public Problem(Code code, QueryFailure failure) {
    this(code, String.valueOf(failure.getMessage()), failure.place());
  }

  private Problem(Code code, String detail, QueryFailure.@Nullable Place place) {
    super(detail, null, false, false);
    this.code = code;
    this.place = place;
  }

  /** Returns the problem for a limit that any query can meet. */
  public static Problem of(QueryFailure failure) {
    Code code =
        switch (failure.fault()) {
          case TIMED_OUT -> Code.TIMED_OUT;
          case OVER_MEMORY -> Code.OVER_MEMORY;
          case BUSY -> Code.BUSY;
          case TOO_LARGE -> Code.RESULT_TOO_LARGE;
          // Each query language has its own codes for these, which its route must choose.
          case MALFORMED, REFUSED, FAILED -> Code.BAD_REQUEST;
        };
    return new Problem(code, failure);
  }

  public static Problem parameter(String name, String fault) {
    return new Problem(Code.BAD_PARAMETER, "The parameter " + quote(name) + " " + fault);
  }

  /** Quotes a client's text for a message, and cuts it where it is long. */
  public static String quote(String text) {
    if (text.codePointCount(0, text.length()) <= QUOTED_CHARS) {
      return "'" + text + "'";
    }
    return "'" + text.substring(0, text.offsetByCodePoints(0, QUOTED_CHARS)) + "...'";
  }

  public Code code() {
    return code;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  /** Adds a member to its document. Returns itself. */
  public Problem with(String member, String value) {
    extensions.put(member, value);
    return this;
  }

  public Reply toReply() {
    return toReply(code.status);
  }

  /** Renders it under the status that Jetty chose for a request that it could not read. */
  public Reply toReply(int status) {
    Body body =
        Body.json(
            bytes -> {},
            json -> {
              json.writeStartObject();
              json.writeStringField("type", "about:blank");
              json.writeStringField("title", HttpStatus.getMessage(status));
              json.writeNumberField("status", status);
              json.writeStringField("code", code.text());
              json.writeStringField("detail", getMessage());
              if (place != null) {
                json.writeNumberField("line", place.line());
                json.writeNumberField("column", place.column());
              }
              for (Map.Entry<String, String> member : extensions.entrySet()) {
                json.writeStringField(member.getKey(), member.getValue());
              }
              json.writeEndObject();
            });
    Reply reply = new Reply(status, "application/problem+json", body.buffers(), Map.of());
    return switch (status) {
      case 401 -> reply.withHeader("WWW-Authenticate", "Bearer");
      case 429, 503 -> reply.withHeader("Retry-After", "1");
      default -> reply;
    };
  }
}
