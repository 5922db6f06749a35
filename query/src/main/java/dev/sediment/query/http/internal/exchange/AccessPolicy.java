package dev.sediment.query.http.internal.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Decides which requests are served. With a token, those that present it. Without one, all except
 * those from a page on another site: such a request has a foreign {@code Origin} or, after DNS
 * rebinding, a foreign {@code Host}. Origins that the {@link CorsPolicy} lists are allowed.
 */
public final class AccessPolicy {
  private static final String BEARER = "Bearer ";
  private static final String BASIC = "Basic ";
  private static final String OWN_PAGES =
      "only its own pages and the origins in query.cors.origins may call it";
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[(::1|(0:){7}1)]");
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\da-f:.]+]");

  private final byte @Nullable [] token;
  private final Set<String> names = new HashSet<>();
  private final boolean anonymous;
  private final CorsPolicy cors;

  /**
   * Creates one.
   *
   * @param anonymous whether the server is open to the network without a token
   * @param hostNames the names under which a server without a token may be called
   */
  public AccessPolicy(
      @Nullable String token, boolean anonymous, Collection<String> hostNames, CorsPolicy cors) {
    this.cors = cors;
    this.token = token == null ? null : token.getBytes(UTF_8);
    this.anonymous = anonymous;
    hostNames.forEach(name -> names.add(name.toLowerCase(Locale.ROOT)));
  }

  CorsPolicy cors() {
    return cors;
  }

  void check(Request request, Route.Access access) {
    if (token == null) {
      refuseOtherHosts(request);
      refuseOtherSites(request, access);
    } else if (access != Route.Access.OPEN && !trusts(request, access)) {
      throw unauthorized(request, access);
    }
  }

  /**
   * Checks a request for a WebSocket, and returns whether its client is trusted already. If not, it
   * has to show the token later. Browsers let any page open one, so the origin always counts.
   */
  public boolean checkUpgrade(Request request) {
    if (token == null) {
      refuseOtherHosts(request);
    }
    refuseOtherSites(request, Route.Access.DRIVER);
    boolean trusted = trusts(request, Route.Access.DRIVER);
    if (!trusted && request.getHeaders().contains(HttpHeader.AUTHORIZATION)) {
      throw unauthorized(request, Route.Access.DRIVER);
    }
    return trusted;
  }

  /** A browser asks this before it sends the token, so it cannot need one. */
  Reply answerPreflight(Request request) {
    try {
      if (token == null) {
        refuseOtherHosts(request);
      }
      refuseOtherSites(request, Route.Access.OPEN);
      return CorsPolicy.preflightReply(request);
    } catch (Problem refusal) {
      return refusal.toReply();
    }
  }

  /** Returns whether the request has the token, or needs none. */
  public boolean trusts(Request request) {
    return trusts(request, Route.Access.RESTRICTED);
  }

  /**
   * Returns whether credentials in Base64 end in the token. Those of HTTP's Basic scheme are a
   * user, a colon and a password; those of SASL PLAIN have two names, each before a NUL.
   */
  public boolean hasTokenAsPassword(String base64, char separator, int names) {
    try {
      String credentials = new String(Base64.getDecoder().decode(base64.strip()), UTF_8);
      String[] parts = credentials.split(Pattern.quote(String.valueOf(separator)), names + 1);
      return parts.length > names && isToken(parts[names]);
    } catch (IllegalArgumentException notBase64) {
      return false;
    }
  }

  private boolean trusts(Request request, Route.Access access) {
    if (token == null) {
      return true;
    }
    String header = Objects.toString(request.getHeaders().get(HttpHeader.AUTHORIZATION), "");
    if (header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return isToken(header.substring(BEARER.length()).strip());
    }
    return access == Route.Access.DRIVER
        && header.regionMatches(true, 0, BASIC, 0, BASIC.length())
        && hasTokenAsPassword(header.substring(BASIC.length()), ':', 1);
  }

  /** The time that isEqual takes depends only on the length of its first argument. */
  private boolean isToken(String shown) {
    return MessageDigest.isEqual(shown.getBytes(UTF_8), token);
  }

  private static Problem unauthorized(Request request, Route.Access access) {
    boolean driver = access == Route.Access.DRIVER;
    if (request.getHeaders().contains(HttpHeader.AUTHORIZATION)) {
      return new Problem(
          Problem.Code.UNAUTHORIZED, driver ? "The token is wrong" : "The bearer token is wrong");
    }
    return new Problem(
        Problem.Code.UNAUTHORIZED,
        "This server needs a token, "
            + (driver ? "as the password or " : "")
            + "in the header Authorization: Bearer TOKEN");
  }

  private void refuseOtherHosts(Request request) {
    String host = request.getHeaders().get(HttpHeader.HOST);
    if (host != null && !isOwn(request.getHttpURI().getHost().toLowerCase(Locale.ROOT))) {
      throw refusal("Host", host, "set a token, or add the name to query.allowed.hosts");
    }
  }

  private void refuseOtherSites(Request request, Route.Access access) {
    HttpFields headers = request.getHeaders();
    String host = headers.get(HttpHeader.HOST);
    String origin = headers.get(HttpHeader.ORIGIN);
    if (cors.allows(origin)) {
      return;
    } else if (origin != null
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      throw refusal("Origin", origin, OWN_PAGES);
    }
    // An image or a link on another site sends no Origin, but could still set off costly reads.
    String site = headers.get("Sec-Fetch-Site");
    if (access != Route.Access.OPEN && site != null && site.endsWith("-site")) {
      throw refusal("Sec-Fetch-Site", site, OWN_PAGES);
    }
  }

  /** Rebinding needs a name, so a server that is open to the network takes any address. */
  private boolean isOwn(String host) {
    return names.contains(host)
        || LOOPBACK.matcher(host).matches()
        || (anonymous && ADDRESS.matcher(host).matches());
  }

  private Problem refusal(String header, String value, String remedy) {
    return new Problem(
        Problem.Code.FOREIGN_REQUEST,
        (token == null ? "A server without a token refuses the " : "The server refuses the ")
            + header
            + " "
            + Problem.quote(value)
            + ": "
            + remedy);
  }
}
