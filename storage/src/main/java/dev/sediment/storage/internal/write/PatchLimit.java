package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.internal.patch.PropertySizes;
import dev.sediment.storage.internal.read.Versions;
import dev.sediment.storage.model.Limits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Drops a patch that would make a record's properties larger than {@link Limits#RECORD_BYTES}. A
 * patch that does not make them larger is always applied, because stores of format version 1 may
 * have larger records. The decision depends only on the record and the patch, so a replay results
 * in the same graph.
 *
 * <p>A record is measured only if the sizes of its rows add up to more than the limit. The size of
 * each of its properties is then cached, so that checking a further patch takes time in proportion
 * to the patch, not to the record. If the cache is full, the least recently patched records keep
 * only an upper bound of their total size.
 */
final class PatchLimit {
  private static final long MAX_SIZES_BYTES = 48 << 20;

  /** What is known of one record's size as of one of its rows in the MemTable, or as of none. */
  private static final class Measured {
    int row;
    long bytes;
    @Nullable PropertySizes sizes;
    boolean logged;
  }

  private final MemTable memTable;
  private final LowerLayers lower;
  private final WriteWarnings warnings;
  // The least recently used comes first.
  private final Map<Object, Measured> records = new LinkedHashMap<>(16, 0.75f, true);
  private long sizesBytes;

  PatchLimit(MemTable memTable, LowerLayers lower, WriteWarnings warnings) {
    this.memTable = memTable;
    this.lower = lower;
    this.warnings = warnings;
  }

  /** Appends a patch to its chain if it fits, and otherwise reports it. */
  void appendOrDrop(Patch patch, PatchChains.Chain chain) {
    Measured record = records.isEmpty() ? null : records.get(patch.record());
    if ((record == null || record.row != chain.newestRow())
        && chain.weighsAtMost(Limits.RECORD_BYTES)) {
      chain.append();
      return;
    }
    Text properties = Text.of(patch.properties());
    if (record == null
        || record.row != chain.newestRow()
        || (record.sizes == null && record.bytes + properties.length() > Limits.RECORD_BYTES)) {
      record = measure(patch, chain.newestRow());
    }
    PropertySizes sizes = record.sizes;
    long growth = sizes == null ? properties.length() : sizes.growth(properties);
    if (growth > 0 && record.bytes + growth > Limits.RECORD_BYTES) {
      warnings.patchDropped(patch.describe(), record.bytes + growth, !record.logged);
      record.logged = true;
      return;
    }
    record.row = chain.append();
    record.bytes += growth;
    if (sizes != null) {
      sizesBytes -= sizes.heapBytes();
      sizes.apply(RowKind.PATCH, properties);
      sizesBytes += sizes.heapBytes();
      evictSizes(record);
    }
  }

  private Measured measure(Patch patch, int newestRow) {
    Measured record = records.computeIfAbsent(patch.record(), key -> new Measured());
    forgetSizes(record);
    PropertySizes sizes = lower.read(() -> readSizes(patch));
    record.row = newestRow;
    record.bytes = sizes.jsonBytes();
    record.sizes = sizes;
    sizesBytes += sizes.heapBytes();
    evictSizes(record);
    return record;
  }

  private PropertySizes readSizes(Patch patch) {
    record Version(int kind, Text properties) {}
    Deque<Version> oldestFirst = new ArrayDeque<>();
    for (Versions<?> versions = patch.versions(lower.under(memTable)); versions.nextToFold(); ) {
      oldestFirst.push(new Version(versions.kind(), versions.properties()));
    }
    PropertySizes sizes = new PropertySizes();
    oldestFirst.forEach(version -> sizes.apply(version.kind(), version.properties()));
    return sizes;
  }

  private void evictSizes(Measured spared) {
    for (Iterator<Measured> oldest = records.values().iterator();
        sizesBytes > MAX_SIZES_BYTES && oldest.hasNext(); ) {
      Measured record = oldest.next();
      if (!record.equals(spared)) {
        forgetSizes(record);
      }
    }
  }

  private void forgetSizes(Measured record) {
    sizesBytes -= record.sizes == null ? 0 : record.sizes.heapBytes();
    record.sizes = null;
  }
}
