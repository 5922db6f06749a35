package dev.sediment.storage.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.ManifestFormat;
import dev.sediment.storage.shared.SharedLocation;
import dev.sediment.storage.testing.MemoryDisk;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/** An object store whose requests are delayed, lost, answered into the void, or land much later. */
final class SimulatedBucket {
  private final Random random;
  private final Scheduler scheduler;
  private final Map<String, Integer> events;
  private final Map<String, byte[]> objects = new LinkedHashMap<>();
  private final List<Supplier<?>> inFlight = new ArrayList<>();
  private final List<Manifest> history = new ArrayList<>();
  private Manifest head;

  SimulatedBucket(Random random, Scheduler scheduler, Map<String, Integer> events) {
    this.random = random;
    this.scheduler = scheduler;
    this.events = events;
  }

  Manifest head() {
    return head;
  }

  /** Returns whether a manifest was ever the newest, as one created in the past was not. */
  boolean isHistory(Manifest manifest) {
    return history.get((int) manifest.version()).equals(manifest);
  }

  long segmentCount() {
    return objects.keySet().stream().filter(name -> name.startsWith("segments/")).count();
  }

  /** Lets all late requests land. */
  void settle() {
    while (!inFlight.isEmpty()) {
      land(0);
    }
  }

  /** Returns a client whose files are on this disk. */
  SharedLocation client(MemoryDisk disk) {
    return new SharedLocation() {
      @Override
      public URI uri() {
        return URI.create("sim://bucket");
      }

      @Override
      public boolean create(String name, byte[] content) throws IOException {
        return request(() -> put(name, content));
      }

      @Override
      public void upload(String name, Path file) throws IOException {
        byte[] content = disk.read(file);
        request(() -> put(name, content));
      }

      @Override
      public InputStream read(String name) throws IOException {
        byte[] content = request(() -> objects.get(name));
        if (content == null) {
          note("a reader found a file gone");
          throw new NoSuchFileException(name);
        }
        return new ByteArrayInputStream(content);
      }

      @Override
      public List<String> list(String folder) throws IOException {
        return request(
            () ->
                objects.keySet().stream()
                    .filter(name -> name.startsWith(folder + "/"))
                    .map(name -> name.substring(folder.length() + 1))
                    .toList());
      }

      @Override
      public void delete(String name) throws IOException {
        request(() -> objects.remove(name));
      }

      @Override
      public void close() {}
    };
  }

  private boolean put(String name, byte[] content) {
    if (objects.putIfAbsent(name, content) != null) {
      return false;
    }
    if (name.startsWith("manifests/")) {
      Manifest manifest = ManifestFormat.read(name, ByteBuffer.wrap(content));
      if (head != null && manifest.version() <= head.version()) {
        note("a manifest was created in the past");
      } else {
        assertThat(manifest.version()).isEqualTo(head == null ? 0 : head.version() + 1);
        if (head != null) {
          head.positions()
              .forEach(
                  (partition, old) ->
                      assertThat(manifest.positions().get(partition).nextOffset())
                          .isGreaterThanOrEqualTo(old.nextOffset()));
        }
        head = manifest;
        history.add(manifest);
      }
    }
    return true;
  }

  private <T> T request(Supplier<T> effect) throws IOException {
    scheduler.pause();
    if (!inFlight.isEmpty() && random.nextInt(8) == 0) {
      land(random.nextInt(inFlight.size()));
    }
    int dice = random.nextInt(50);
    if (dice == 0) {
      throw new IOException("the request was lost");
    } else if (dice == 1) {
      inFlight.add(effect);
      throw new IOException("the request timed out");
    }
    T result = effect.get();
    if (head != null) {
      head.segments()
          .forEach(
              ref ->
                  assertThat(objects.containsKey("segments/" + ref.fileName() + ".lz4"))
                      .as("a committed segment exists")
                      .isTrue());
    }
    scheduler.pause();
    if (dice <= 3) {
      note("an answer was lost");
      throw new IOException("the answer was lost");
    }
    return result;
  }

  private void land(int request) {
    Object unused = inFlight.remove(request).get();
    note("a request landed late");
  }

  private void note(String event) {
    events.merge(event, 1, Integer::sum);
  }
}
