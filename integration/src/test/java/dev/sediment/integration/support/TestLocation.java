package dev.sediment.integration.support;

import dev.sediment.s3.S3Location;
import dev.sediment.s3.S3MockServer;
import dev.sediment.s3.S3Options;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.StoreOptions;
import dev.sediment.storage.StoreTools;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;

/** An empty shared location of a test's own, with the server that it needs. */
public final class TestLocation implements AutoCloseable {
  /** Whether the profile {@code seaweedfs} asks for a real S3 server. */
  public static final boolean REAL_S3 = Boolean.getBoolean("sediment.seaweedfs");

  private final SharedLocation location;
  private final Map<String, String> settings;
  private final AutoCloseable server;

  private TestLocation(
      SharedLocation location, Map<String, String> settings, AutoCloseable server) {
    this.location = location;
    this.settings = settings;
    this.server = server;
  }

  public static TestLocation inFolder() {
    SharedLocation folder = SharedLocation.inFolder(Folders.fresh("shared-folder"));
    return new TestLocation(folder, Map.of("store.shared.uri", folder.uri().toString()), () -> {});
  }

  /**
   * Starts S3Mock, or SeaweedFS in its profile. Workers need the credentials in {@link
   * S3MockServer#environment}.
   */
  public static TestLocation onS3() throws IOException {
    if (REAL_S3) {
      SeaweedFs server = new SeaweedFs();
      return onS3(server.endpoint(), server);
    }
    S3MockServer server = S3MockServer.start(Folders.fresh("s3"));
    return onS3(server.endpoint(), server);
  }

  /** Returns a folder, or in the profile {@code seaweedfs} a bucket on that server. */
  public static TestLocation inFolderOrOnRealS3() throws IOException {
    return REAL_S3 ? onS3() : inFolder();
  }

  private static TestLocation onS3(URI endpoint, AutoCloseable server) {
    URI uri = URI.create("s3://" + S3MockServer.BUCKET + "/graph");
    S3Options options =
        S3Options.DEFAULTS
            .withEndpoint(endpoint)
            .withRegion("us-east-1")
            .withAddressing(S3Options.Addressing.PATH);
    Map<String, String> settings =
        Map.of(
            "store.shared.uri",
            uri.toString(),
            "store.shared.s3.endpoint",
            endpoint.toString(),
            "store.shared.s3.region",
            "us-east-1",
            "store.shared.s3.path.style",
            "true");
    return new TestLocation(S3Location.open(uri, options), settings, server);
  }

  /** Returns the connector's settings for this location. */
  public Map<String, String> settings() {
    return settings;
  }

  /** Returns the default options of a store that lives here. */
  public StoreOptions options() {
    return StoreOptions.DEFAULTS.withSharedLocation(location);
  }

  /** Opens the newest commit, with an empty cache. */
  public GraphStore replica() {
    return GraphStore.follow(Folders.fresh("replica"), options());
  }

  /** Returns what {@code sediment check} finds wrong with the store. */
  public List<?> problems() {
    return StoreTools.check(location, Folders.fresh("check")).problems();
  }

  @Override
  public void close() throws Exception {
    try (server) {
      location.close();
    }
  }
}
