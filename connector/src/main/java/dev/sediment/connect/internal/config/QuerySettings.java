package dev.sediment.connect.internal.config;

import static org.apache.kafka.common.config.ConfigDef.Importance.HIGH;
import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Importance.MEDIUM;
import static org.apache.kafka.common.config.ConfigDef.Range.atLeast;
import static org.apache.kafka.common.config.ConfigDef.Range.between;
import static org.apache.kafka.common.config.ConfigDef.Type.BOOLEAN;
import static org.apache.kafka.common.config.ConfigDef.Type.INT;
import static org.apache.kafka.common.config.ConfigDef.Type.LIST;
import static org.apache.kafka.common.config.ConfigDef.Type.LONG;
import static org.apache.kafka.common.config.ConfigDef.Type.PASSWORD;
import static org.apache.kafka.common.config.ConfigDef.Type.STRING;

import dev.sediment.query.http.QueryLimits;
import dev.sediment.query.http.QueryOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** The {@code query.*} settings, and the server options that they stand for. */
public final class QuerySettings {
  static final String ENABLED = "query.enabled";
  static final String HOST = "query.host";
  public static final String PORT = "query.port";
  static final String TOKEN = "query.token";
  static final String ANONYMOUS = "query.allow.anonymous";
  static final String KEYSTORE = "query.tls.keystore";
  static final String KEYSTORE_PASSWORD = "query.tls.keystore.password";
  static final String AFTER_FAILURE = "query.after.failure.ms";
  static final String CORS_ORIGINS = "query.cors.origins";
  private static final String ALLOWED_HOSTS = "query.allowed.hosts";
  private static final String TIMEOUT = "query.timeout.ms";
  private static final String RESULT_BYTES = "query.max.result.bytes";
  private static final String MEMORY_BYTES = "query.max.memory.bytes";
  private static final String BODY_BYTES = "query.max.body.bytes";
  private static final String CONCURRENT = "query.max.concurrent";
  private static final String SNAPSHOTS = "query.max.snapshots";
  private static final String SNAPSHOT_LIFE = "query.snapshot.ttl.ms";
  private static final String CURSORS = "query.max.cursors";
  private static final String CURSOR_LIFE = "query.cursor.ttl.ms";
  private static final String RETAINED_BYTES = "query.max.retained.bytes";

  private QuerySettings() {}

  static void define(ConfigDef definition) {
    server(new SettingGroup(definition, "Query API"));
    limits(new SettingGroup(definition, "Query limits"));
  }

  static QueryOptions options(AbstractConfig config) {
    QueryOptions options =
        QueryOptions.DEFAULTS
            .withHost(config.getString(HOST))
            .withPort(config.getInt(PORT))
            .withAllowedHosts(Set.copyOf(config.getList(ALLOWED_HOSTS)))
            .withCorsOrigins(Set.copyOf(config.getList(CORS_ORIGINS)))
            .withLimits(limits(config));
    String token = secret(config.getPassword(TOKEN));
    if (!token.isEmpty()) {
      options = options.withToken(token);
    }
    if (config.getBoolean(ANONYMOUS)) {
      options = options.withAnonymousAccess();
    }
    String keystore = config.getString(KEYSTORE);
    if (keystore != null && !keystore.isEmpty()) {
      options = options.withTls(Path.of(keystore), secret(config.getPassword(KEYSTORE_PASSWORD)));
    }
    return options;
  }

  private static QueryLimits limits(AbstractConfig config) {
    QueryLimits limits =
        QueryLimits.DEFAULTS
            .withTimeout(Duration.ofMillis(config.getLong(TIMEOUT)))
            .withResultBytes(config.getLong(RESULT_BYTES))
            .withBodyBytes(config.getInt(BODY_BYTES))
            .withConcurrentQueries(config.getInt(CONCURRENT))
            .withSnapshots(config.getInt(SNAPSHOTS))
            .withSnapshotLife(Duration.ofMillis(config.getLong(SNAPSHOT_LIFE)))
            .withCursors(config.getInt(CURSORS))
            .withCursorLife(Duration.ofMillis(config.getLong(CURSOR_LIFE)));
    long memory = config.getLong(MEMORY_BYTES);
    long retained = config.getLong(RETAINED_BYTES);
    limits = memory == 0 ? limits : limits.withMemoryBytes(memory);
    return retained == 0 ? limits : limits.withRetainedBytes(retained);
  }

  private static String secret(@Nullable Password password) {
    return password == null ? "" : password.value();
  }

  private static void server(SettingGroup group) {
    group
        .setting(ENABLED, "Serve queries", BOOLEAN, true, MEDIUM)
        .doc("Serve the HTTP API, the console, `/health` and `/metrics`.");
    group
        .setting(HOST, "Host", STRING, "127.0.0.1", MEDIUM)
        .valid(new ConfigDef.NonEmptyString())
        .doc(
            "The address to listen on. A non-loopback address needs `query.token` or"
                + " `query.allow.anonymous=true`.");
    group
        .setting(PORT, "Port", INT, 8484, HIGH)
        .valid(between(0, 65535))
        .doc(
            "The port to listen on. Each connector in a worker needs its own. 0 picks a"
                + " free port, and writes it to the worker's log.");
    group
        .setting(TOKEN, "Token", PASSWORD, null, MEDIUM)
        .doc("The bearer token that clients must send. Gremlin drivers send it as the password.");
    group
        .setting(ANONYMOUS, "Allow anonymous access", BOOLEAN, false, LOW)
        .doc("Let anyone who can reach `query.host` read the graph without a token.");
    group
        .setting(ALLOWED_HOSTS, "Allowed host names", LIST, "", LOW)
        .doc("Additional host names that a server without a token accepts in the `Host` header.");
    group
        .setting(CORS_ORIGINS, "Allowed origins", LIST, "", LOW)
        .doc(
            "Origins whose pages may call the API from a browser and open its WebSocket, such as"
                + " `https://app.example.com`. `*` allows every origin, and needs `query.token`.");
    group
        .setting(KEYSTORE, "TLS keystore", STRING, null, LOW)
        .doc("The path of a PKCS12 or JKS keystore. If it is set, the server accepts only HTTPS.");
    group
        .setting(KEYSTORE_PASSWORD, "TLS keystore password", PASSWORD, null, LOW)
        .doc("The password of the keystore and of its key.");
    group
        .setting(AFTER_FAILURE, "Serve after a failure", LONG, 3_600_000L, LOW)
        .valid(between(0, ConnectorSettings.MAX_MILLIS))
        .doc(
            "How long the server keeps answering queries after the task has failed, from"
                + " the graph as it was at the failure. Starting a new task on the worker ends"
                + " this early, but stopping or deleting the connector does not. 0 closes the"
                + " port as soon as the task fails.");
  }

  private static void limits(SettingGroup group) {
    QueryLimits defaults = QueryLimits.DEFAULTS;
    ConfigDef.Range millis = between(1, ConnectorSettings.MAX_MILLIS);
    group
        .setting(TIMEOUT, "Time limit", LONG, defaults.timeout().toMillis(), MEDIUM)
        .valid(millis)
        .doc("Stop a query after this long.");
    group
        .setting(RESULT_BYTES, "Result size", LONG, defaults.resultBytes(), LOW)
        .valid(atLeast(1))
        .doc("The maximum size of a query's result or of a path. A request that exceeds it fails.");
    group
        .setting(MEMORY_BYTES, "Query memory", LONG, 0L, LOW)
        .valid(atLeast(0))
        .doc(
            "The maximum heap for all running queries together. 0 means a quarter of the"
                + " worker's heap.");
    group
        .setting(BODY_BYTES, "Request size", INT, defaults.bodyBytes(), LOW)
        .valid(atLeast(1))
        .doc("The maximum size of a request body.");
    group
        .setting(CONCURRENT, "Concurrent queries", INT, defaults.concurrentQueries(), LOW)
        .valid(atLeast(1))
        .doc("How many queries may run at once. Lookups by id do not count.");
    group
        .setting(SNAPSHOTS, "Pinned snapshots", INT, defaults.snapshots(), LOW)
        .valid(atLeast(1))
        .doc("How many snapshots clients may keep open (pinned) at once.");
    group
        .setting(SNAPSHOT_LIFE, "Snapshot life", LONG, defaults.snapshotLife().toMillis(), LOW)
        .valid(millis)
        .doc("Release a snapshot this long after it was pinned.");
    group
        .setting(CURSORS, "Cursors", INT, defaults.cursors(), LOW)
        .valid(atLeast(1))
        .doc("How many pagination cursors the server keeps.");
    group
        .setting(CURSOR_LIFE, "Cursor life", LONG, defaults.cursorLife().toMillis(), LOW)
        .valid(millis)
        .doc("Release a cursor this long after its latest page was read.");
    group
        .setting(RETAINED_BYTES, "Retained memory", LONG, 0L, LOW)
        .valid(atLeast(0))
        .doc(
            "Pinned snapshots, cursors and running queries keep flushed MemTables in"
                + " memory. This is the maximum heap that they may retain. 0 means 30% of the"
                + " worker's heap.");
  }
}
