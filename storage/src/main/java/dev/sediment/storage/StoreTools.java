package dev.sediment.storage;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.shared.SharedLocation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Checks, copies and inspects stores. None of these takes a store's lock. */
public final class StoreTools {

  /**
   * What {@link #check} found.
   *
   * @param manifestVersion the commit that it checked
   * @param files how many files it read
   * @param bytes their size
   * @param problems one for each damaged file; none if the store is sound
   */
  public record CheckReport(
      long manifestVersion, int files, long bytes, List<BadFileException> problems) {}

  private StoreTools() {}

  /**
   * Verifies every checksum and cross-reference of the newest commit, also while it is written.
   *
   * @throws StoreException if there is no store in the folder
   */
  public static CheckReport check(Path store) {
    throw new UnsupportedOperationException();
  }

  /** Checks a shared store, through a temporary copy in {@code scratch}. */
  public static CheckReport check(SharedLocation store, Path scratch) {
    throw new UnsupportedOperationException();
  }

  /** Writes the newest commit as one LZ4 archive, which must not exist yet. */
  public static void backup(Path store, Path archive) {
    throw new UnsupportedOperationException();
  }

  /** Backs up a shared store, through a temporary copy in {@code scratch}. */
  public static void backup(SharedLocation store, Path scratch, Path archive) {
    throw new UnsupportedOperationException();
  }

  /** Unpacks and verifies an archive into a folder that is missing or empty. */
  public static void restore(Path archive, Path store) {
    throw new UnsupportedOperationException();
  }

  /** Copies a local store's newest commit, positions included, to an empty shared location. */
  public static void share(Path store, SharedLocation target) {
    throw new UnsupportedOperationException();
  }

  /** Describes a segment or index file: labels and values, in the order to show them. */
  public static Map<String, String> describe(Path file) {
    throw new UnsupportedOperationException();
  }

  /** Writes a segment's standard SGV2 columns as JSON Lines in UTF-8, with sorted keys. */
  public static void dump(Path segment, OutputStream out) throws IOException {
    throw new UnsupportedOperationException();
  }
}
