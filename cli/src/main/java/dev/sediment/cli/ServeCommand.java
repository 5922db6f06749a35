package dev.sediment.cli;

import dev.sediment.cli.terminal.Interruption;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.query.http.QueryLimits;
import dev.sediment.query.http.QueryOptions;
import dev.sediment.query.http.QueryServer;
import dev.sediment.storage.GraphStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = {
      "Serves the query API and the console from a store, without Kafka.",
      "It picks up a running connector's commits, and runs until you press Ctrl-C."
    },
    footer = "  sediment serve sediment-demo/store --port 8485")
final class ServeCommand extends Subcommand {
  private static final String TOKEN_VARIABLE = "SEDIMENT_TOKEN";
  private static final String PASSWORD_VARIABLE = "SEDIMENT_KEYSTORE_PASSWORD";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on; 0 picks a free one. Default: 8484.")
  private int port = 8484;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "The address to listen on. Default: 127.0.0.1. A non-loopback address needs a"
              + " token or --allow-anonymous.")
  private String host = "127.0.0.1";

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "The bearer token that clients must send. Default: $" + TOKEN_VARIABLE + ".")
  private @Nullable String token = System.getenv(TOKEN_VARIABLE);

  @Option(names = "--allow-anonymous", description = "Allow a non-loopback --host without a token.")
  private boolean anonymous;

  @Option(
      names = "--allowed-host",
      paramLabel = "NAME",
      description = "An additional name to accept in the Host header when there is no token.")
  private Set<String> allowedHosts = new HashSet<>();

  @Option(
      names = "--cors-origin",
      paramLabel = "ORIGIN",
      split = ",",
      description = "An origin whose pages may call the API, such as http://localhost:3000.")
  private Set<String> corsOrigins = new HashSet<>();

  @Option(
      names = "--tls-keystore",
      paramLabel = "FILE",
      description = "Serve HTTPS with the key in this PKCS12 or JKS file.")
  private @Nullable Path keystore;

  @Option(
      names = "--tls-keystore-password",
      paramLabel = "TEXT",
      description = "The keystore's password. Default: $" + PASSWORD_VARIABLE + ".")
  private String keystorePassword = System.getenv().getOrDefault(PASSWORD_VARIABLE, "");

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Seconds.class,
      description = "Stop a query after this long. Default: 10.")
  private Duration timeout = QueryLimits.DEFAULTS.timeout();

  @Mixin private StoreArgument store;

  @Override
  void run(Terminal terminal) throws IOException {
    QueryOptions options = options();
    Interruption.runUntilSignal(
        () -> store.follow(terminal, opened -> serve(opened, options, terminal)));
  }

  private static void serve(GraphStore store, QueryOptions options, Terminal terminal)
      throws IOException {
    try (QueryServer server = QueryServer.start(store, options)) {
      terminal.print("Serving " + server.uri());
      Interruption.await();
    }
  }

  private QueryOptions options() {
    QueryOptions options =
        QueryOptions.DEFAULTS
            .withHost(host)
            .withPort(port)
            .withAllowedHosts(allowedHosts)
            .withCorsOrigins(corsOrigins)
            .withLimits(QueryLimits.DEFAULTS.withTimeout(timeout));
    if (token != null) {
      options = options.withToken(token);
    }
    if (anonymous) {
      options = options.withAnonymousAccess();
    }
    return keystore == null ? options : options.withTls(keystore, keystorePassword);
  }
}
