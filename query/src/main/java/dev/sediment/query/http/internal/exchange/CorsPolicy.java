package dev.sediment.query.http.internal.exchange;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** The other origins whose pages may call the API, and the headers that tell a browser so. */
public final class CorsPolicy {
  /** Stands for every origin. */
  public static final String ANY = "*";

  private static final Pattern ORIGIN =
      Pattern.compile("([a-z][a-z\\d+.-]*)://([\\w.-]+|\\[[\\da-f:.]+])(?::(\\d{1,5}))?/?");
  private static final Map<String, Integer> DEFAULT_PORTS = Map.of("http", 80, "https", 443);
  private static final String PREFLIGHT_SECONDS = "600";

  private final Set<String> origins;

  /** Takes origins as {@link #asBrowsersSpell} returns them. */
  public CorsPolicy(Set<String> origins) {
    this.origins = origins;
  }

  /**
   * Returns an origin in lower case, with no default port and no final slash.
   *
   * @throws IllegalArgumentException if no browser would ever send it
   */
  public static String asBrowsersSpell(String origin) {
    if (origin.equals(ANY)) {
      return origin;
    }
    Matcher parts = ORIGIN.matcher(origin.toLowerCase(Locale.ROOT));
    if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65535)) {
      throw new IllegalArgumentException(
          Problem.quote(origin)
              + " is not an origin; write a scheme, a host and perhaps a port, with no path or"
              + " wildcard, such as https://app.example.com or http://localhost:3000");
    }
    Integer port = parts.group(3) == null ? null : Integer.valueOf(parts.group(3));
    boolean implied = port == null || port.equals(DEFAULT_PORTS.get(parts.group(1)));
    return parts.group(1) + "://" + parts.group(2) + (implied ? "" : ":" + port);
  }

  static boolean isPreflight(Request request) {
    HttpFields headers = request.getHeaders();
    return request.getMethod().equals("OPTIONS")
        && headers.contains(HttpHeader.ORIGIN)
        && headers.contains(HttpHeader.ACCESS_CONTROL_REQUEST_METHOD);
  }

  /**
   * Allows every method of the API and any header, so that the route itself can say what is wrong.
   */
  static Reply preflightReply(Request request) {
    HttpFields asked = request.getHeaders();
    String headers =
        String.join(", ", asked.getValuesList(HttpHeader.ACCESS_CONTROL_REQUEST_HEADERS));
    Reply reply =
        Reply.NO_CONTENT
            .withHeader("Access-Control-Allow-Methods", "GET, HEAD, POST, DELETE")
            .withHeader(
                "Access-Control-Allow-Headers",
                headers.isEmpty() ? "Authorization, Content-Type" : headers)
            .withHeader("Access-Control-Max-Age", PREFLIGHT_SECONDS);
    // Chromium asks this before a public page calls a private or loopback address.
    return asked.contains("Access-Control-Request-Private-Network", "true")
        ? reply.withHeader("Access-Control-Allow-Private-Network", "true")
        : reply;
  }

  boolean allows(@Nullable String origin) {
    return origin != null
        && (origins.contains(ANY) || origins.contains(origin.toLowerCase(Locale.ROOT)));
  }

  /** Lets an allowed page read the response, whatever its status will be. */
  void label(Request request, Response response) {
    HttpFields.Mutable headers = response.getHeaders();
    if (!origins.isEmpty()) {
      headers.put(HttpHeader.VARY, "Origin");
    }
    String origin = request.getHeaders().get(HttpHeader.ORIGIN);
    if (allows(origin)) {
      headers.put(HttpHeader.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
      headers.put(HttpHeader.ACCESS_CONTROL_EXPOSE_HEADERS, "Allow, Retry-After, WWW-Authenticate");
    }
  }
}
