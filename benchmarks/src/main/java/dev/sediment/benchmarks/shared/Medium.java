package dev.sediment.benchmarks.shared;

import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.Consumer;

/** Something that holds shared locations, each at a place of its own name. */
public interface Medium extends AutoCloseable {
  /** Returns the name that it has in the table. */
  String name();

  /** Opens the location at a place. */
  SharedLocation open(String place);

  /** Returns the settings that point a connector to a place. */
  Map<String, String> connectorSettings(String place);

  /** Returns the environment that a worker needs to reach it. */
  default Map<String, String> workerEnvironment() {
    return Map.of();
  }

  /** Opens the location at a place for one piece of work. */
  default void use(String place, Consumer<SharedLocation> work) {
    try (SharedLocation location = open(place)) {
      work.accept(location);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  default void close() {}
}
