package dev.sediment.query.http.internal.exchange;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * A complete response. Nothing is sent until all of it is known, so a late failure still gets the
 * right status, and a slow client occupies neither a thread nor a snapshot.
 */
public record Reply(
    int status, String contentType, List<ByteBuffer> body, Map<String, String> headers) {
  public static final String JSON = "application/json";
  public static final Reply NO_CONTENT = new Reply(204, "", List.of(), Map.of());

  public static Reply ok(String contentType, List<ByteBuffer> body) {
    return new Reply(200, contentType, body, Map.of());
  }

  public Reply withHeader(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Reply(status, contentType, body, more);
  }

  public void send(Response response, Callback done) {
    response.setStatus(status);
    HttpFields.Mutable fields = response.getHeaders();
    fields.put(HttpHeader.CACHE_CONTROL, "no-store");
    fields.put("X-Content-Type-Options", "nosniff");
    headers.forEach(fields::put);
    if (body.isEmpty()) {
      done.succeeded();
      return;
    }
    long length = 0;
    for (ByteBuffer buffer : body) {
      length += buffer.remaining();
    }
    fields.put(HttpHeader.CONTENT_TYPE, contentType);
    fields.put(HttpHeader.CONTENT_LENGTH, length);
    if (body.size() == 1) {
      response.write(true, body.get(0), done);
    } else {
      Content.copy(Content.Source.from(body.toArray(ByteBuffer[]::new)), response, done);
    }
  }
}
