package dev.sediment.integration.records;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.sediment.cli.stack.Ports;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Peer;
import dev.sediment.integration.support.QueryClient;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A PostgreSQL server of its own on loopback, set up for logical replication. */
final class Postgres implements AutoCloseable {
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

  private final Path programs = findPrograms();
  private final int port = Ports.free();
  private final Peer server;

  /** Starts one in an empty folder, or skips the test if PostgreSQL is not installed. */
  Postgres(Path folder) throws IOException {
    if (ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    Peer.run(unprivileged("initdb", "-N -A trust -U postgres -E UTF8 --no-locale", folder), "");
    String options = "-h 127.0.0.1 -p " + port + " -F --wal_level=logical";
    options += " --max_replication_slots=20 --max_wal_senders=20";
    server =
        new Peer(
            unprivileged("postgres", options + " --unix_socket_directories=", folder),
            "QUIT",
            Folders.fresh("postgres").resolve("postgres.log"));
    QueryClient.await()
        .alias("PostgreSQL; see " + server.log())
        .untilAsserted(() -> sql("postgres", "SELECT 1"));
  }

  int port() {
    return port;
  }

  /** Runs statements, each in a transaction of its own, and returns the rows that they select. */
  List<String> sql(String database, String statements) {
    String connection =
        "host=127.0.0.1 port=%d user=postgres client_encoding=UTF8 dbname=%s"
            .formatted(port, database);
    String psql = programs.resolve("psql").toString();
    return Peer.run(List.of(psql, "-XAtq", "-vON_ERROR_STOP=1", connection), statements)
        .lines()
        .toList();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  /** The server refuses to run as root. */
  private List<String> unprivileged(String program, String options, Path folder) {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "-D", folder.toString()));
    command.addAll(List.of(options.split(" ")));
    return command;
  }

  /** Debian keeps the server's programs off the PATH. */
  private static Path findPrograms() {
    String missing = "PostgreSQL is not installed";
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    return Stream.concat(
            Stream.of(versions == null ? new File[0] : versions).map(version -> version + "/bin"),
            Stream.of(System.getenv("PATH").split(File.pathSeparator)))
        .map(Path::of)
        .filter(folder -> Files.isExecutable(folder.resolve("initdb")))
        .filter(folder -> Files.isExecutable(folder.resolve("psql")))
        .findFirst()
        .orElseGet(() -> System.getenv("CI") == null ? abort(missing) : fail(missing));
  }
}
