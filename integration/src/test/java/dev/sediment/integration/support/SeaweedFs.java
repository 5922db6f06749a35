package dev.sediment.integration.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.cli.stack.Ports;
import dev.sediment.s3.S3MockServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * A real S3 server on loopback, with the bucket and the credentials of {@link S3MockServer}. Unlike
 * the mock, it checks signatures and serves requests concurrently.
 */
final class SeaweedFs implements AutoCloseable {
  private static final String IDENTITIES =
      """
      {"identities": [{
        "name": "test",
        "credentials": [{"accessKey": "%s", "secretKey": "%s"}],
        "actions": ["Admin", "Read", "Write", "List"]}]}
      """;

  private final int port = Ports.free();
  private final Peer server;

  SeaweedFs() throws IOException {
    assertThat(Program.isInstalled("weed"))
        .as("the profile seaweedfs needs SeaweedFS's program weed on the PATH")
        .isTrue();
    Path folder = Folders.fresh("seaweedfs");
    server = new Peer(command(folder), "KILL", folder.resolve("weed.log"));
    try {
      createBucket();
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  URI endpoint() {
    return URI.create("http://" + Ports.LOOPBACK + ":" + port);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private List<String> command(Path folder) throws IOException {
    Map<String, String> credentials = S3MockServer.environment();
    Path identities =
        Files.writeString(
            folder.resolve("identities.json"),
            IDENTITIES.formatted(
                credentials.get("AWS_ACCESS_KEY_ID"), credentials.get("AWS_SECRET_ACCESS_KEY")));
    List<String> command =
        new ArrayList<>(
            List.of(
                "weed",
                "server",
                "-dir=" + folder,
                "-ip=" + Ports.LOOPBACK,
                "-ip.bind=" + Ports.LOOPBACK,
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=1024",
                "-volume.max=32",
                "-s3",
                "-s3.config=" + identities,
                "-s3.port=" + port,
                "-s3.port.iceberg=0",
                "-s3.port.grpc=" + Ports.free()));
    for (String part : List.of("master", "volume", "filer")) {
      command.add("-" + part + ".port=" + Ports.free());
      command.add("-" + part + ".port.grpc=" + Ports.free());
    }
    return command;
  }

  private void createBucket() {
    S3MockServer.useTestCredentials();
    try (S3Client client =
        S3Client.builder()
            .endpointOverride(endpoint())
            .region(Region.US_EAST_1)
            .forcePathStyle(true)
            .build()) {
      QueryClient.await()
          .alias("SeaweedFS; see " + server.log())
          .ignoreExceptionsInstanceOf(SdkException.class)
          .untilAsserted(client::listBuckets);
      client.createBucket(request -> request.bucket(S3MockServer.BUCKET));
    }
  }
}
