package dev.sediment.storage.internal.manifest;

import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.Partition;
import dev.sediment.storage.model.Position;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One commit: the whole durable state of a store.
 *
 * @param storeId distinguishes this store from an earlier or later one in the same place
 * @param version one more than that of the previous commit
 * @param committedAt by the committer's clock; only for display
 * @param runs newest first
 * @param positions the positions after exactly the changes in those runs
 * @param attributes the named strings that those changes have set
 * @param indexedProperties the properties with an equality index, as last declared by a writer
 * @param lastCompaction the latest compaction, if there has been one
 * @param floor a segment that was begun before this version can no longer be committed, so clean-up
 *     may delete it if no manifest lists it
 * @param claim the writer that is compacting a shared store, if any
 * @param receipts the latest commit of each recent writer
 */
public record Manifest(
    UUID storeId,
    long version,
    Instant committedAt,
    List<Run> runs,
    Map<Partition, Position> positions,
    Map<String, String> attributes,
    Set<String> indexedProperties,
    @Nullable CompactionResult lastCompaction,
    long floor,
    @Nullable Claim claim,
    Receipts receipts) {

  /**
   * A writer's notice that it is compacting. It saves the others work; nothing depends on it.
   *
   * @param writer as in its receipts
   * @param since the version at which it began
   * @param renewed the version at which it last showed that it is alive
   */
  public record Claim(long writer, long since, long renewed) {}

  /** Returns the first manifest of a new store. */
  public static Manifest initial() {
    return new Manifest(
        UUID.randomUUID(),
        0,
        now(),
        List.of(),
        Map.of(),
        Map.of(),
        Set.of(),
        null,
        0,
        null,
        Receipts.NONE);
  }

  /** Returns the time as a manifest stores it. */
  public static Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }

  /** Returns the segments of all runs. */
  public List<SegmentRef> segments() {
    return runs.stream().flatMap(run -> run.segments().stream()).toList();
  }

  /** Starts the next version as a copy of this one. */
  public Builder next() {
    return new Builder(this);
  }

  /** The next version, while it is being decided. */
  public static final class Builder {
    private final Manifest base;
    private List<Run> runs;
    private Map<Partition, Position> positions;
    private Map<String, String> attributes;
    private Set<String> indexedProperties;
    private @Nullable CompactionResult lastCompaction;
    private long floor;
    private @Nullable Claim claim;

    private Builder(Manifest base) {
      this.base = base;
      runs = base.runs;
      positions = base.positions;
      attributes = base.attributes;
      indexedProperties = base.indexedProperties;
      lastCompaction = base.lastCompaction;
      floor = base.floor;
      claim = base.claim;
    }

    /** Puts a run, unless it is empty, in place of those from {@code start} up to {@code end}. */
    public Builder replaceRuns(int start, int end, Run run) {
      List<Run> next = new ArrayList<>(runs);
      next.subList(start, end).clear();
      if (!run.segments().isEmpty()) {
        next.add(start, run);
      }
      runs = List.copyOf(next);
      return this;
    }

    /** Sets all positions. */
    public Builder positions(Map<Partition, Position> value) {
      positions = value;
      return this;
    }

    /** Sets all attributes. */
    public Builder attributes(Map<String, String> value) {
      attributes = value;
      return this;
    }

    /** Sets the indexed properties. */
    public Builder indexedProperties(Set<String> value) {
      indexedProperties = value;
      return this;
    }

    /** Records a compaction. */
    public Builder lastCompaction(CompactionResult value) {
      lastCompaction = value;
      return this;
    }

    /** Raises the floor. It never falls. */
    public Builder floor(long value) {
      floor = Math.max(floor, value);
      return this;
    }

    /** Sets or ends the claim. */
    public Builder claim(@Nullable Claim value) {
      claim = value;
      return this;
    }

    /** Finishes it, as a writer's nth commit. */
    public Manifest build(long writer, long sequence) {
      long version = base.version + 1;
      return new Manifest(
          base.storeId,
          version,
          now(),
          runs,
          positions,
          attributes,
          indexedProperties,
          lastCompaction,
          floor,
          claim,
          base.receipts.with(new Receipts.Receipt(writer, sequence, version)));
    }
  }
}
