package dev.sediment.storage.internal.commit;

import dev.sediment.storage.error.BadFileException;
import dev.sediment.storage.internal.manifest.Manifest;
import dev.sediment.storage.internal.manifest.SegmentRef;
import dev.sediment.storage.internal.run.OpenSegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The place that has the durable copy of a store: a local folder or a shared location. An
 * implementation does its own retries, so any exception from it is final.
 */
public interface Repository {
  /** The code of the warning that carries {@link #commitTrouble}. */
  String COMMITS_FAILING = "commits_failing";

  /** Returns its name in messages. */
  String name();

  /** Returns the versions of the manifests that are there, ascending, as of one moment. */
  List<Long> versions();

  /** Reads a manifest, or throws a {@link BadFileException}, which says if it is missing. */
  Manifest read(long version);

  /**
   * Stores a manifest unless its version is taken. False may also mean that the answer was lost.
   */
  boolean create(Manifest manifest);

  /** Removes manifests that this newest one has made useless. */
  void trim(long newest);

  /** Returns whether any segment is there. */
  boolean hasSegments();

  /** Makes a segment in the local folder available to a commit. */
  void publish(OpenSegment segment);

  /** Opens a committed segment, after bringing it to the local folder if need be. */
  OpenSegment open(SegmentRef ref);

  /** Lets go of segments that a commit has replaced. */
  void retire(List<SegmentRef> refs);

  /** Returns why a request to it is failing at the moment, or null. */
  default @Nullable String trouble() {
    return null;
  }

  /** Returns why a write has failed since the last commit, or null. */
  default @Nullable String commitTrouble() {
    return null;
  }

  /** Hears that a commit has succeeded. */
  default void committed() {}
}
