package dev.sediment.storage.internal.segment;

import dev.sediment.storage.internal.io.FileSink;
import dev.sediment.storage.internal.io.Section;
import dev.sediment.storage.internal.layer.EdgeColumn;
import dev.sediment.storage.internal.layer.EdgeRow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes what {@link EdgeSegment} reads. */
public final class EdgeSegmentWriter extends SegmentWriter<EdgeRow> {
  private final int capacity;
  private final KeyColumn from;
  private final KeyColumn to;
  private final BitSet rowsWithId = new BitSet();
  private @Nullable KeyColumn idKeys;

  /** Creates a writer for up to {@code capacity} rows. */
  public EdgeSegmentWriter(Flavour flavour, int capacity) {
    super(SegmentType.EDGES, flavour, EdgeColumn.values().length, capacity);
    this.capacity = capacity;
    from = new KeyColumn(capacity);
    to = new KeyColumn(capacity);
  }

  @Override
  public void add(EdgeRow row) {
    from.set(rows(), row.from().high(), row.from().low());
    to.set(rows(), row.to().high(), row.to().low());
    set(EdgeColumn.TYPE.index(), row.type());
    set(EdgeColumn.METADATA.index(), row.metadata());
    if (flavour == Flavour.EXTENDED) {
      set(EdgeColumn.SOURCE.index(), row.source());
      set(EdgeColumn.ID.index(), row.id());
    }
    if (!row.id().isEmpty()) {
      if (idKeys == null) {
        idKeys = new KeyColumn(capacity);
      }
      idKeys.set(rows(), row.idKey().high(), row.idKey().low());
      rowsWithId.set(rows());
    }
    endRow(row.kind());
  }

  @Override
  public long high(int row) {
    return from.high(row);
  }

  @Override
  void writeColumns(FileSink sink) {
    from.writeTo(sink, rows());
    to.writeTo(sink, rows());
    writeStandardTexts(sink);
  }

  @Override
  List<Bloom.Builder> blooms() {
    return List.of(from.bloom(rows()), to.bloom(rows()));
  }

  @Override
  void addZones(ZoneMaps.Builder zones) {
    EdgeSegment.ZONES.forEach(
        (column, name) -> {
          if (flavour == Flavour.EXTENDED || column.index() < EdgeSegment.STANDARD_TEXTS) {
            zones.add(name, texts[column.index()], rows());
          }
        });
  }

  @Override
  List<Section> ownSections() {
    List<Section> sections = new ArrayList<>();
    sections.add(Fences.section("SRCF", rows(), from::high));
    sections.addAll(
        KeyOrder.sections("DSTO", "DSTF", IntStream.range(0, rows()).toArray(), to::high));
    KeyColumn keys = idKeys;
    if (keys != null) {
      int[] withId = rowsWithId.stream().toArray();
      Bloom.Builder bloom = new Bloom.Builder(withId.length);
      for (int row : withId) {
        bloom.add(keys.high(row), keys.low(row));
      }
      sections.add(new Section("RIDK", 16L * rows(), sink -> keys.writeTo(sink, rows())));
      sections.add(new Section("RIDB", bloom.bytes(), bloom::writeTo));
      sections.addAll(KeyOrder.sections("RIDO", "RIDF", withId, keys::high));
    }
    return sections;
  }
}
