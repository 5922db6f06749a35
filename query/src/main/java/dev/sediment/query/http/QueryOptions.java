package dev.sediment.query.http;

import dev.sediment.query.http.internal.exchange.CorsPolicy;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link QueryServer}. Instances are immutable. Each {@code with} method returns
 * a copy, and throws {@link IllegalArgumentException} if its value is malformed.
 */
public final class QueryOptions {
  /** Plain HTTP on 127.0.0.1:8484, with no token and {@link QueryLimits#DEFAULTS}. */
  public static final QueryOptions DEFAULTS = new QueryOptions();

  private String host = "127.0.0.1";
  private int port = 8484;
  private @Nullable String token;
  private boolean anonymous;
  private Set<String> allowedHosts = Set.of();
  private Set<String> corsOrigins = Set.of();
  private @Nullable Path keystore;
  private String keystorePassword = "";
  private QueryLimits limits = QueryLimits.DEFAULTS;
  private ServerHooks hooks = new ServerHooks() {};

  private QueryOptions() {}

  /**
   * Sets the address to listen on. An address other than loopback requires {@link #withToken} or
   * {@link #withAnonymousAccess}.
   */
  public QueryOptions withHost(String value) {
    require(!value.isBlank(), "the host must not be empty");
    return copy(options -> options.host = value);
  }

  /**
   * Sets the port to listen on. With 0 the server picks a free one; see {@link QueryServer#port}.
   */
  public QueryOptions withPort(int value) {
    require(value >= 0 && value <= 65535, "the port must be from 0 to 65535, but is " + value);
    return copy(options -> options.port = value);
  }

  /**
   * Requires clients to send {@code Authorization: Bearer TOKEN} to read the graph or the metrics.
   * Gremlin drivers send the token as their password. It must be printable ASCII without spaces.
   */
  public QueryOptions withToken(String value) {
    require(
        !value.isEmpty() && value.chars().allMatch(c -> c > ' ' && c <= '~'),
        "the token must be printable ASCII without spaces, so that it fits in a header");
    return copy(options -> options.token = value);
  }

  /**
   * Allows the server to listen on an address other than loopback without a token. Any program that
   * can connect can then read the graph.
   */
  public QueryOptions withAnonymousAccess() {
    return copy(options -> options.anonymous = true);
  }

  /**
   * Accepts these names in the {@code Host} header, besides {@code localhost} and the server's own
   * address. Only a server without a token checks that header.
   */
  public QueryOptions withAllowedHosts(Set<String> names) {
    return copy(options -> options.allowedHosts = Set.copyOf(names));
  }

  /**
   * Lets pages from these origins, such as {@code https://app.example.com}, call the API and open
   * its WebSocket from a browser. {@code *} allows every origin, and requires a token.
   */
  public QueryOptions withCorsOrigins(Set<String> origins) {
    Set<String> spelled =
        origins.stream().map(CorsPolicy::asBrowsersSpell).collect(Collectors.toUnmodifiableSet());
    return copy(options -> options.corsOrigins = spelled);
  }

  /**
   * Serves HTTPS instead of HTTP, with the private key in a PKCS12 or JKS keystore. The keystore
   * and the key must have the same password. The file is read once, when the server starts.
   */
  public QueryOptions withTls(Path file, String password) {
    return copy(
        options -> {
          options.keystore = file;
          options.keystorePassword = password;
        });
  }

  /** Sets the limits on time, memory and other resources. */
  public QueryOptions withLimits(QueryLimits value) {
    return copy(options -> options.limits = value);
  }

  /**
   * Sets the hooks through which the process that writes the store reports its readiness, lag and
   * metrics.
   */
  public QueryOptions withHooks(ServerHooks value) {
    return copy(options -> options.hooks = value);
  }

  String host() {
    return host;
  }

  int port() {
    return port;
  }

  @Nullable String token() {
    return token;
  }

  boolean anonymous() {
    return anonymous;
  }

  Set<String> allowedHosts() {
    return allowedHosts;
  }

  Set<String> corsOrigins() {
    return corsOrigins;
  }

  @Nullable Path keystore() {
    return keystore;
  }

  String keystorePassword() {
    return keystorePassword;
  }

  QueryLimits limits() {
    return limits;
  }

  ServerHooks hooks() {
    return hooks;
  }

  private QueryOptions copy(Consumer<QueryOptions> change) {
    QueryOptions copy = new QueryOptions();
    copy.host = host;
    copy.port = port;
    copy.token = token;
    copy.anonymous = anonymous;
    copy.allowedHosts = allowedHosts;
    copy.corsOrigins = corsOrigins;
    copy.keystore = keystore;
    copy.keystorePassword = keystorePassword;
    copy.limits = limits;
    copy.hooks = hooks;
    change.accept(copy);
    return copy;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
