package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.memtable.MemTable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layers that are older than the active MemTable: the frozen MemTable, if there is one, and the
 * runs.
 */
public interface LowerLayers {
  /** Returns them, newest first. */
  List<Layer> layers();

  /**
   * Runs work that reads them, again if it met damage that could be mended. So the work must change
   * nothing, and its result must be on the heap.
   */
  <T extends @Nullable Object> T read(Supplier<T> work);

  /**
   * Returns a number of bytes that the properties of one record's versions in them cannot exceed
   * together.
   */
  long propertyBytesBound();

  /** Returns whether one of them has a detach mark. */
  boolean hasDetaches();

  /** Returns whether other writers can add runs to them. */
  boolean isShared();

  /** Returns a MemTable's rows so far, and then these layers. */
  default Layer[] under(MemTable memTable) {
    memTable.link();
    return Stream.concat(Stream.of(memTable.layer()), layers().stream()).toArray(Layer[]::new);
  }
}
