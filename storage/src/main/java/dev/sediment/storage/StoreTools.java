package dev.sediment.storage;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.commit.LocalRepository;
import dev.sediment.storage.internal.commit.Repository;
import dev.sediment.storage.internal.commit.Retrier;
import dev.sediment.storage.internal.commit.SharedRepository;
import dev.sediment.storage.internal.engine.EngineSettings;
import dev.sediment.storage.internal.io.OsDisk;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.tool.Archive;
import dev.sediment.storage.internal.tool.Inspector;
import dev.sediment.storage.internal.tool.PinnedCommit;
import dev.sediment.storage.internal.tool.StoreChecker;
import dev.sediment.storage.shared.SharedLocation;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;

/**
 * Checks, backs up, restores and inspects stores. These methods take no lock on the store that they
 * read, so a writer may be running. They throw {@link StoreException} if a file cannot be read or
 * written.
 */
public final class StoreTools {

  /**
   * The result of a {@link #check(Path) check}.
   *
   * @param manifestVersion the number of the commit that was checked, or -1 if its manifest is
   *     unreadable
   * @param files the number of files that were read
   * @param bytes the total size of the segments and indexes among them
   * @param problems the first problem of each damaged file; empty if the store is intact
   */
  public record CheckReport(
      long manifestVersion, int files, long bytes, List<BadFileException> problems) {}

  private StoreTools() {}

  /**
   * Verifies every checksum and cross-reference of the latest commit. Damage is returned in the
   * report, not thrown.
   *
   * @throws StoreException if there is no store in the folder
   */
  public static CheckReport check(Path store) {
    return check(new LocalRepository(folder(store)), folder(store));
  }

  /**
   * Like {@link #check(Path)}, for a shared store. It downloads the store into a temporary folder
   * under {@code scratch}, and deletes that afterwards.
   */
  public static CheckReport check(SharedLocation store, Path scratch) {
    return inScratch(store, scratch, StoreTools::check);
  }

  /**
   * Writes the latest commit to one LZ4-compressed file. The file appears complete or not at all.
   *
   * @throws StoreException if {@code archive} already exists, or the store is missing or damaged
   */
  public static void backup(Path store, Path archive) {
    Archive.backup(new LocalRepository(folder(store)), archive);
  }

  /**
   * Like {@link #backup(Path, Path)}, for a shared store. It downloads the store into a temporary
   * folder under {@code scratch}, and deletes that afterwards.
   */
  public static void backup(SharedLocation store, Path scratch, Path archive) {
    inScratch(
        store,
        scratch,
        (repository, cache) -> {
          Archive.backup(repository, archive);
          return archive;
        });
  }

  /**
   * Unpacks a backup into a folder, and verifies its checksums.
   *
   * @throws StoreException if the folder exists and is not empty, or the backup is damaged
   */
  public static void restore(Path archive, Path store) {
    Archive.restore(archive, folder(store));
  }

  /**
   * Copies a local store's latest commit, including its positions, to a shared location. The caller
   * closes the location.
   *
   * @throws StoreException if the location already has a store
   */
  public static void share(Path store, SharedLocation target) {
    try (PinnedCommit commit = PinnedCommit.of(new LocalRepository(folder(store)))) {
      inScratch(
          target,
          Path.of(System.getProperty("java.io.tmpdir")),
          (repository, cache) -> {
            commit.copyTo(repository);
            return store;
          });
    }
  }

  /**
   * Verifies a segment or an equality index file, and returns facts about it as labels and values,
   * in display order.
   */
  public static Map<String, String> describe(Path file) {
    return Inspector.describe(file);
  }

  /**
   * Verifies a segment, and writes the standard SGV2 columns of each row as a line of JSON in
   * UTF-8, with sorted keys. It does not close the stream.
   */
  public static void dump(Path segment, OutputStream out) throws IOException {
    Inspector.dump(segment, out);
  }

  private static CheckReport check(Repository repository, StoreFolder folder) {
    StoreChecker checker = new StoreChecker(repository, folder);
    return new CheckReport(checker.version(), checker.files(), checker.bytes(), checker.problems());
  }

  private static <T> T inScratch(
      SharedLocation location, Path scratch, BiFunction<SharedRepository, StoreFolder, T> work) {
    EngineSettings.Tuning tuning = EngineSettings.Tuning.STANDARD;
    StoreFolder cache = folder(scratch.resolve("sediment-" + UUID.randomUUID()));
    Closeable lock = cache.lock(Duration.ZERO);
    try (lock) {
      Retrier retrier = new Retrier(location.uri(), tuning.firstRetryPause());
      return work.apply(
          new SharedRepository(location, cache, retrier, tuning.keptManifests()), cache);
    } catch (IOException e) {
      throw new StoreException("Cannot release " + cache.root(), e);
    } finally {
      cache.destroy();
    }
  }

  private static StoreFolder folder(Path directory) {
    return new StoreFolder(OsDisk.INSTANCE, directory);
  }
}
