package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.EdgeTable;
import dev.sediment.storage.internal.layer.Layer;
import dev.sediment.storage.internal.layer.Members;
import dev.sediment.storage.internal.layer.NodeTable;
import dev.sediment.storage.internal.layer.Part;
import dev.sediment.storage.internal.layer.PartList;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.layer.RowValues;
import dev.sediment.storage.internal.layer.Rows;
import dev.sediment.storage.internal.layer.Table;
import dev.sediment.storage.internal.layer.Text;
import dev.sediment.storage.internal.memtable.MemEdges;
import dev.sediment.storage.internal.memtable.MemNodes;
import dev.sediment.storage.internal.memtable.MemParts;
import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.internal.patch.Overlay;
import dev.sediment.storage.internal.read.Contributions;
import dev.sediment.storage.internal.read.MappingOrder;
import dev.sediment.storage.model.Contribution;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Field;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Appends the parts that mappings contribute to one MemTable. Each new row lists all the parts that
 * this MemTable has for its record. A read therefore needs only the newest row, however many source
 * rows yield the record.
 */
final class PartWriter {
  private final MemTable memTable;
  private final LowerLayers lower;

  PartWriter(MemTable memTable, LowerLayers lower) {
    this.memTable = memTable;
    this.lower = lower;
  }

  /** Gives a mapping's part these values, and adds to its count. */
  void set(Text mapping, Contribution contribution, int count) {
    write(mapping, contribution, count, false);
  }

  /** Gives a mapping's part these values, and makes it permanent. */
  void append(Text mapping, Contribution contribution) {
    write(mapping, contribution, 0, true);
  }

  void withdrawEntity(Text mapping, String id) {
    MemNodes nodes = memTable.contributions().nodes();
    EntityKey key = Blake3.key(id);
    int before = nodes.newest(key);
    nodes.addTombstone(key, id);
    addParts(nodes.parts(), nodes.version(), before, withdrawal(mapping));
  }

  void withdrawRelationship(Text mapping, String id) {
    MemEdges edges = memTable.contributions().edges();
    EdgeIdentity identity = EdgeIdentity.ofId(id);
    int before = edges.newest(identity);
    edges.addTombstone(identity, id);
    addParts(edges.parts(), edges.version(), before, withdrawal(mapping));
  }

  private void write(Text mapping, Contribution contribution, int count, boolean permanent) {
    boolean keeps =
        !contribution.keptFields().isEmpty()
            || !contribution.keptProperties().isEmpty()
            || contribution.keepsAllProperties();
    if (contribution instanceof Contribution.OfEntity ofEntity) {
      MemNodes nodes = memTable.contributions().nodes();
      EntityKey key = Blake3.key(ofEntity.entity().id());
      Entity entity =
          keeps
              ? lower.read(
                  () ->
                      withKept(
                          ofEntity.entity(),
                          kept(
                              contribution,
                              mapping,
                              current().liveOfEntity(key.high(), key.low()))))
              : ofEntity.entity();
      int before = nodes.newest(key);
      int row = nodes.add(RowKind.PUT, key, entity);
      NodeTable table = nodes.version();
      addParts(nodes.parts(), table, before, new Part(mapping, count, permanent, table, row, null));
    } else {
      MemEdges edges = memTable.contributions().edges();
      Relationship given = ((Contribution.OfRelationship) contribution).relationship();
      EdgeIdentity identity = EdgeIdentity.of(given);
      Relationship relationship =
          keeps
              ? lower.read(
                  () ->
                      withKept(given, kept(contribution, mapping, current().liveOfEdge(identity))))
              : given;
      int before = edges.newest(identity);
      int row = edges.add(RowKind.PUT, identity, relationship);
      EdgeTable table = edges.version();
      addParts(edges.parts(), table, before, new Part(mapping, count, permanent, table, row, null));
    }
  }

  private static Part withdrawal(Text mapping) {
    return new Part(mapping, -1, false, null, Rows.END, null);
  }

  /**
   * Gives the row that was just appended its own part, folded over those of the record's row
   * before.
   */
  private static void addParts(MemParts target, Table table, int before, Part own) {
    List<Part> parts = new ArrayList<>(2);
    parts.add(own);
    if (before != Rows.END) {
      PartList.read(table, before).forEach(older -> older.foldUnder(parts));
    }
    PartList list = new PartList();
    parts.forEach(list::addInPlace);
    target.append(list.toText());
  }

  private Contributions current() {
    List<Layer> layers = List.of(lower.under(memTable));
    return new Contributions(Layer.select(layers, Layer::contributions), MappingOrder.BY_NAME);
  }

  /** Returns the values that a contribution keeps from its mapping's part. */
  private static RowValues kept(Contribution contribution, Text mapping, List<Part> live) {
    RowValues old =
        live.stream()
            .filter(part -> part.mapping().equals(mapping))
            .map(Part::values)
            .findAny()
            .orElse(RowValues.NONE);
    Set<Field> fields = contribution.keptFields();
    return new RowValues(
        Text.EMPTY,
        fields.contains(Field.CLASS) ? old.entityClass() : Text.EMPTY,
        fields.contains(Field.NAME) ? old.name() : Text.EMPTY,
        fields.contains(Field.FILE) ? old.file() : Text.EMPTY,
        fields.contains(Field.SOURCE) ? old.source() : Text.EMPTY,
        fields.contains(Field.CONTENT_HASH) ? old.contentHash() : 0,
        contribution.keepsAllProperties()
            ? old.properties()
            : Text.of(Members.only(old.properties(), contribution.keptProperties())));
  }

  private static Entity withKept(Entity entity, RowValues kept) {
    return new Entity(
        entity.id(),
        entity.type(),
        or(entity.entityClass(), kept.entityClass()),
        or(entity.name(), kept.name()),
        or(entity.file(), kept.file()),
        or(entity.source(), kept.source()),
        entity.contentHash() != 0 ? entity.contentHash() : kept.contentHash(),
        union(entity.properties(), kept.properties()));
  }

  private static Relationship withKept(Relationship relationship, RowValues kept) {
    return relationship
        .withSource(or(relationship.source(), kept.source()))
        .withProperties(union(relationship.properties(), kept.properties()));
  }

  private static @Nullable String or(@Nullable String given, Text kept) {
    return given != null ? given : kept.toStringOrNull();
  }

  private static PropertyMap union(PropertyMap given, Text kept) {
    return PropertyMap.ofValidUtf8(Overlay.union(List.of(Text.of(given), kept)).toBytes());
  }
}
