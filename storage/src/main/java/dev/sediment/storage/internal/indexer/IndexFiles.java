package dev.sediment.storage.internal.indexer;

import dev.sediment.storage.error.StoreException;
import dev.sediment.storage.internal.column.ColumnName;
import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.ScratchMemory;
import dev.sediment.storage.internal.io.StoreFolder;
import dev.sediment.storage.internal.io.UnusableIndex;
import dev.sediment.storage.internal.io.VerifiedFile;
import dev.sediment.storage.internal.topology.BaseRuns;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The files of topology indexes and columns. They are in the store's {@code indexes} folder, as
 * {@code graph-BASE.topology} and {@code graph-BASE-NAME.column}, where {@code BASE} is a digest of
 * the segments and {@code NAME} of the property.
 *
 * <p>A process that only follows another's folder must not write there. It builds each file in a
 * temporary folder of its own, and deletes that once the file is mapped.
 */
final class IndexFiles {

  private static final String PREFIX = "graph-";

  private final StoreFolder folder;
  private final boolean owned;

  IndexFiles(StoreFolder folder, boolean owned) {
    this.folder = folder;
    this.owned = owned;
  }

  static String topology(BaseRuns base) {
    return PREFIX + base.name() + ".topology";
  }

  static String column(BaseRuns base, ColumnName name) {
    return PREFIX + base.name() + "-" + BaseRuns.digest(name.encoded()) + ".column";
  }

  /** Opens a file, or returns null if it is missing, damaged, or larger than the room. */
  @Nullable VerifiedFile find(String name, String magic, String origin, long room) {
    try {
      VerifiedFile file = VerifiedFile.open(folder, folder.indexes().resolve(name), magic, origin);
      if (file.bytes().limit() > room) {
        file.close();
        return null;
      }
      return file;
    } catch (StoreException e) {
      UnusableIndex.report(e);
      return null;
    }
  }

  /** Writes a file and opens it. */
  VerifiedFile build(
      String name, String magic, String origin, BiConsumer<ScratchMemory, FileSink> content) {
    StoreFolder target = owned ? folder : StoreFolder.createTemporary();
    Path path = target.indexes().resolve(name);
    try (ScratchMemory scratch = new ScratchMemory(target)) {
      target.write(path, sink -> content.accept(scratch, sink));
      return VerifiedFile.open(target, path, magic, origin);
    } finally {

      if (!owned) {
        target.destroy();
      }
    }
  }

  /** Removes the files of all bases but these. Those who have one mapped can go on reading it. */
  void keepOnly(List<BaseRuns> bases) {
    removeIf(name -> bases.stream().noneMatch(base -> name.startsWith(PREFIX + base.name())));
  }

  /** Removes the columns of a base, except those that are named. */
  void keepColumns(BaseRuns base, Collection<ColumnName> names) {
    Set<String> kept = names.stream().map(name -> column(base, name)).collect(Collectors.toSet());
    removeIf(name -> name.startsWith(PREFIX + base.name() + "-") && !kept.contains(name));
  }

  private void removeIf(Predicate<String> unwanted) {
    if (owned) {
      folder.deleteIf(folder.indexes(), name -> name.startsWith(PREFIX) && unwanted.test(name));
    }
  }
}
