package dev.sediment.benchmarks.shared;

import dev.sediment.s3.S3Location;
import dev.sediment.s3.S3MockServer;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** The S3Mock of the tests, on loopback. It shows the cost of the client, and nothing about S3. */
public final class S3MockMedium implements Medium {
  private final S3MockServer server;

  /** Starts one that keeps its objects in a folder. */
  public S3MockMedium(Path folder) throws IOException {
    server = S3MockServer.start(folder);
  }

  @Override
  public String name() {
    return "S3Mock";
  }

  @Override
  public SharedLocation open(String place) {
    return S3Location.open(server.uri(place), server.options());
  }

  @Override
  public Map<String, String> connectorSettings(String place) {
    return Map.of(
        "store.shared.uri",
        server.uri(place).toString(),
        "store.shared.s3.endpoint",
        server.endpoint().toString(),
        "store.shared.s3.region",
        "us-east-1",
        "store.shared.s3.path.style",
        "true");
  }

  @Override
  public Map<String, String> workerEnvironment() {
    return S3MockServer.environment();
  }

  @Override
  public void close() {
    server.close();
  }
}
