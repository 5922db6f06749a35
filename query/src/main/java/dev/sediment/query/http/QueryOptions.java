package dev.sediment.query.http;

import dev.sediment.query.http.internal.exchange.CorsPolicy;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link QueryServer}. Each {@code with} method returns a copy. */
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

  /** Listens on this address. Any but loopback needs a token or {@link #withAnonymousAccess}. */
  public QueryOptions withHost(String value) {
    require(!value.isBlank(), "the host must not be empty");
    return copy(options -> options.host = value);
  }

  /** Listens on this port, or on a free one for 0. */
  public QueryOptions withPort(int value) {
    require(value >= 0 && value <= 65535, "the port must be from 0 to 65535");
    return copy(options -> options.port = value);
  }

  /** Requires {@code Authorization: Bearer TOKEN} for the graph and the metrics. */
  public QueryOptions withToken(String value) {
    require(
        !value.isEmpty() && value.chars().allMatch(c -> c > ' ' && c <= '~'),
        "the token must be printable ASCII without blanks, so that it fits in a header");
    return copy(options -> options.token = value);
  }

  /** Allows a host other than loopback without a token. */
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
   * Lets the pages of these origins, such as {@code https://app.example.com}, call the API from a
   * browser and open its WebSocket. {@code *} stands for every origin, and needs a token.
   */
  public QueryOptions withCorsOrigins(Set<String> origins) {
    Set<String> spelled =
        origins.stream().map(CorsPolicy::asBrowsersSpell).collect(Collectors.toUnmodifiableSet());
    return copy(options -> options.corsOrigins = spelled);
  }

  /** Serves HTTPS with the key in a PKCS12 or JKS keystore. The password opens both. */
  public QueryOptions withTls(Path file, String password) {
    return copy(
        options -> {
          options.keystore = file;
          options.keystorePassword = password;
        });
  }

  /** Sets what queries may use. */
  public QueryOptions withLimits(QueryLimits value) {
    return copy(options -> options.limits = value);
  }

  /** Connects the server to whatever feeds the store. */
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
