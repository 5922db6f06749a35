package dev.sediment.query.gremlin.internal.wire;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A format of responses. A response is its {@link #head}, its results with a {@link #separator}
 * between each two, and its {@link #tail}. So results are written as they are found, and the status
 * can be decided after them.
 */
public interface WireFormat {
  WireFormat GRAPHBINARY = new GraphBinaryFormat();
  WireFormat GRAPHSON_3 = new GraphSonFormat(/* typed= */ true);
  WireFormat GRAPHSON_3_UNTYPED = new GraphSonFormat(/* typed= */ false);

  /** All of a response but its results. */
  record Status(
      @Nullable UUID requestId, int code, String message, Map<String, String> attributes) {
    public Status(@Nullable UUID requestId, int code) {
      this(requestId, code, "", Map.of());
    }
  }

  /** Returns the format of a MIME type, or null if it is not served. */
  static @Nullable WireFormat named(String mimeType) {
    String type = mimeType.toLowerCase(Locale.ROOT).replace(" ", "");
    boolean untyped = type.contains(";types=false");
    return switch (type.split(";", 2)[0]) {
      case "application/vnd.graphbinary-v1.0" -> GRAPHBINARY;
      case "application/vnd.gremlin-v3.0+json", "application/json" ->
          untyped ? GRAPHSON_3_UNTYPED : GRAPHSON_3;
      default -> null;
    };
  }

  String mimeType();

  /** Returns what comes before this many results. For -1, the response has null for its list. */
  byte[] head(Status status, int results);

  /** Writes one result, which must be detached from its graph. */
  void write(@Nullable Object result, OutputStream out) throws IOException;

  String separator();

  /** Returns what comes after this many results. */
  byte[] tail(int results);
}
