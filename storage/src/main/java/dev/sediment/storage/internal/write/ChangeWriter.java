package dev.sediment.storage.internal.write;

import dev.sediment.storage.internal.layer.Blake3;
import dev.sediment.storage.internal.layer.EdgeIdentity;
import dev.sediment.storage.internal.layer.RowKind;
import dev.sediment.storage.internal.memtable.MemEdges;
import dev.sediment.storage.internal.memtable.MemNodes;
import dev.sediment.storage.internal.memtable.MemTable;
import dev.sediment.storage.internal.read.EdgeVersions;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.EntityKey;
import dev.sediment.storage.model.Relationship;
import java.util.List;

/**
 * Appends the rows for direct writes (upserts, patches and deletes) to one MemTable. Only one
 * thread at a time may call it.
 */
public final class ChangeWriter {
  private final MemTable memTable;
  private final LowerLayers lower;
  private final PatchChains nodeChains;
  private final PatchChains edgeChains;
  private final PatchLimit limit;
  private long propertyBytesBound;

  /** Starts on an empty MemTable. */
  public ChangeWriter(MemTable memTable, LowerLayers lower, WriteWarnings warnings) {
    this.memTable = memTable;
    this.lower = lower;
    nodeChains = new PatchChains(memTable.nodes()::version, memTable, lower);
    edgeChains = new PatchChains(memTable.edges()::version, memTable, lower);
    limit = new PatchLimit(memTable, lower, warnings);
  }

  /** Appends changes, and links them. If this throws, some of them may be in the MemTable. */
  public void write(List<Change> changes) {
    changes.forEach(this::write);
    memTable.link();
  }

  /** As {@link LowerLayers#propertyBytesBound}, for this MemTable. */
  public long propertyBytesBound() {
    return propertyBytesBound;
  }

  /** Returns the heap that grows with the MemTable's rows. */
  public long heapBytes() {
    return nodeChains.heapBytes() + edgeChains.heapBytes();
  }

  private void write(Change change) {
    MemNodes nodes = memTable.nodes();
    MemEdges edges = memTable.edges();
    if (change instanceof Change.UpsertRelationship upsert) {
      Relationship relationship = upsert.relationship();
      edges.add(RowKind.PUT, EdgeIdentity.of(relationship), relationship);
      noteSize(relationship.properties().utf8().remaining());
    } else if (change instanceof Change.UpsertEntity upsert) {
      Entity entity = upsert.entity();
      nodes.add(RowKind.PUT, Blake3.key(entity.id()), entity);
      noteSize(entity.properties().utf8().remaining());
    } else if (change instanceof Change.PatchEntity patch) {
      patch(new Patch.OfEntity(nodes, Blake3.key(patch.entity().id()), patch), nodeChains);
    } else if (change instanceof Change.PatchRelationship patch) {
      EdgeIdentity identity = EdgeIdentity.of(patch.relationship());
      buryIfDetached(identity, patch.relationship());
      patch(new Patch.OfRelationship(edges, identity, patch), edgeChains);
    } else if (change instanceof Change.DeleteEntity delete) {
      nodes.addTombstone(Blake3.key(delete.id()), delete.id());
    } else if (change instanceof Change.DetachEntity detach) {
      EntityKey key = Blake3.key(detach.id());
      memTable.detach(key);
      nodes.addTombstone(key, detach.id());
    } else {
      String id = ((Change.DeleteRelationship) change).id();
      edges.addTombstone(EdgeIdentity.ofId(id), id);
    }
  }

  private void patch(Patch patch, PatchChains chains) {
    PatchChains.Chain chain = chains.of(patch);
    noteSize(chain.weightAfter());
    limit.appendOrDrop(patch, chain);
  }

  /**
   * Gives a relationship that a detach has removed a tombstone, before a patch starts it anew. So a
   * fold never has to ask the marks.
   */
  private void buryIfDetached(EdgeIdentity identity, Relationship relationship) {
    if ((memTable.hasDetaches() || lower.hasDetaches()) && lower.read(() -> isDetached(identity))) {
      memTable.edges().addTombstone(identity, relationship.id());
    }
  }

  private boolean isDetached(EdgeIdentity identity) {
    EdgeVersions versions = new EdgeVersions(lower.under(memTable), identity);
    return versions.findLive() && versions.isDetached();
  }

  private void noteSize(long propertyBytes) {
    propertyBytesBound = Math.max(propertyBytesBound, propertyBytes);
  }
}
