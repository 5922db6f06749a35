package dev.sediment.integration.records;

import dev.sediment.cli.stack.JsonClient;
import dev.sediment.cli.stack.Ports;
import dev.sediment.connect.avro.AvroConverter;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Peer;
import dev.sediment.integration.support.QueryClient;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One Apicurio registry on loopback, behind Confluent's API. It ends with the JVM. */
final class SharedRegistry {
  private static final String API = "/apis/ccompat/v6";
  private static final int PORT = Ports.free();
  private static final JsonClient HTTP = new JsonClient(URI.create("http://127.0.0.1:" + PORT));
  private static Peer server;

  private SharedRegistry() {}

  /** Starts it without waiting, unless it runs. */
  static synchronized Peer launch() {
    if (server == null) {
      String jar = "integration/target/peers/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar";
      List<String> command =
          List.of(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-Xmx256m",
              "-XX:TieredStopAtLevel=1",
              "-XX:+UseSerialGC",
              "-Dquarkus.http.host=127.0.0.1",
              "-Dquarkus.http.port=" + PORT,
              "-Dregistry.enable.sentry=false",
              "-jar",
              Folders.ROOT.resolve(jar).toString());
      server = new Peer(command, "KILL", Folders.fresh("registry").resolve("registry.log"));
    }
    return server;
  }

  /** Returns its URL, once it serves. */
  static String url() {
    QueryClient.await()
        .alias("the registry; see " + launch().log())
        .until(() -> HTTP.send("GET", API + "/subjects", null).ok());
    return HTTP.uri() + API;
  }

  /** Adds a version to a subject. A reference is NAME@VERSION, of the subject with that name. */
  static int register(String subject, String schema, String... referenced) {
    List<?> references =
        List.of(referenced).stream()
            .map(reference -> reference.split("@", 2))
            .map(at -> Map.of("name", at[0], "subject", at[0], "version", Integer.valueOf(at[1])))
            .toList();
    Map<String, ?> body = Map.of("schema", schema, "references", references);
    String path = url() + "/subjects/" + subject + "/versions";
    return HTTP.send("POST", path, body).requireOk().json().required("id").asInt();
  }

  /** Makes a connector's "key" or "value" Avro. */
  static void useAvro(Map<String, String> settings, String part) {
    settings.keySet().removeIf(name -> name.startsWith(part + ".converter"));
    settings.put(part + ".converter", AvroConverter.class.getName());
    settings.put(part + ".converter.schema.registry.url", url());
  }
}
