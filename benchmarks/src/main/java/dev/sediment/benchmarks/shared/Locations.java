package dev.sediment.benchmarks.shared;

import dev.sediment.benchmarks.harness.OptIn;
import dev.sediment.benchmarks.harness.Session;
import dev.sediment.storage.shared.SharedLocation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The media of a run: a local folder and, if it was asked for, S3Mock. */
public final class Locations implements AutoCloseable {
  private final List<Medium> media = new ArrayList<>();

  /** Starts them. */
  public Locations(Session session) {
    media.add(new Folder(session.newFolder("shared")));
    if (session.settings().s3mock()) {
      session.progress("Starting S3Mock");
      media.add(OptIn.create(Medium.class, "S3MockMedium", session.newFolder("s3mock")));
    }
  }

  /** Returns them. */
  public List<Medium> media() {
    return media;
  }

  /** Returns the environment that a worker needs to reach them all. */
  public Map<String, String> workerEnvironment() {
    Map<String, String> all = new HashMap<>();
    media.forEach(medium -> all.putAll(medium.workerEnvironment()));
    return all;
  }

  @Override
  public void close() {
    media.forEach(Medium::close);
  }

  private record Folder(Path root) implements Medium {
    @Override
    public String name() {
      return "a shared folder";
    }

    @Override
    public SharedLocation open(String place) {
      return SharedLocation.inFolder(root.resolve(place));
    }

    @Override
    public Map<String, String> connectorSettings(String place) {
      return Map.of("store.shared.uri", root.resolve(place).toUri().toString());
    }
  }
}
