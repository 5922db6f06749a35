package dev.sediment.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.Headroom;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadroomTest {
  private static final StoreOptions OPTIONS =
      StoreOptions.DEFAULTS.withFlushInterval(Duration.ofDays(1)).withCompactionThreshold(5);

  @TempDir Path folder;

  @Test
  void aChangeAgesUntilItsCommitAlsoWhileThatIsStuck() {
    AtomicBoolean refusing = new AtomicBoolean();
    StoreOptions options = OPTIONS.withSharedLocation(refusingUploadsWhile(refusing));
    try (GraphStore store = GraphStore.open(folder.resolve("cache"), options)) {
      assertThat(headroom(store).uncommittedAge()).isZero();
      write(store, "a");
      assertThat(headroom(store).uncommittedAge()).isPositive();

      refusing.set(true);
      assertThat(store.flush(Duration.ofMillis(50))).isFalse();
      Duration stuck = headroom(store).uncommittedAge();
      write(store, "b");
      Duration afterANewerChange = headroom(store).uncommittedAge();
      refusing.set(false);
      assertThat(afterANewerChange).isGreaterThan(stuck);

      store.flush();
      assertThat(headroom(store).uncommittedAge()).isZero();
      assertThat(headroom(store).flushInterval()).isEqualTo(Duration.ofDays(1));
    }
  }

  @Test
  void flushesCountUntilACompactionMergesThem() {
    try (GraphStore store = GraphStore.open(folder, OPTIONS)) {
      for (int i = 0; i < 3; i++) {
        write(store, "e" + i);
        store.flush();
      }
      assertThat(headroom(store).uncompactedFlushes()).isEqualTo(3);
      assertThat(headroom(store).uncompactedFlushLimit()).isEqualTo(40);
      store.compact();
      assertThat(headroom(store).uncompactedFlushes()).isZero();
    }
  }

  @Test
  void theDiskIsThatOfTheFolderAlsoAfterClosing() throws IOException {
    GraphStore store = GraphStore.open(folder, OPTIONS);
    store.close();
    Headroom headroom = headroom(store);
    assertThat(headroom.diskSizeBytes()).isEqualTo(Files.getFileStore(folder).getTotalSpace());
    assertThat(headroom.diskFreeBytes()).isStrictlyBetween(0L, headroom.diskSizeBytes());
  }

  private SharedLocation refusingUploadsWhile(AtomicBoolean refusing) {
    SharedLocation real = SharedLocation.inFolder(folder.resolve("shared"));
    return (SharedLocation)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {SharedLocation.class},
            (proxy, method, arguments) -> {
              if (refusing.get() && method.getName().equals("upload")) {
                throw new IOException("Access denied");
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private static void write(GraphStore store, String id) {
    store.write(WriteBatch.builder().upsert(Entity.of(id, "t")).build());
  }

  private static Headroom headroom(GraphStore store) {
    return store.headroom().orElseThrow();
  }
}
