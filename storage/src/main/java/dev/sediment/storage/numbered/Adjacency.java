package dev.sediment.storage.numbered;

/**
 * A reusable cursor over the relationships of one entity at a time. Entities and relationships are
 * the numbers of a {@link NumberedGraph}. It allocates nothing as it advances, and must be used by
 * one thread at a time.
 */
public interface Adjacency {
  /** Positions this cursor before the first relationship of an entity, and returns it. */
  Adjacency of(int entity);

  /**
   * Like {@link #of}, but selects only the relationships whose other end is {@code far}. It
   * searches for them, and does not scan all of the entity's relationships.
   */
  Adjacency between(int entity, int far);

  /**
   * Advances to the next relationship and returns the entity at its other end, or {@link
   * NumberedGraph#NONE} after the last.
   */
  int next();

  /** Returns the relationship to which {@link #next} last advanced. */
  int relationship();

  /**
   * Returns the exact number of relationships that {@link #of} would select. This takes no scan
   * unless some of them are dangling or have changed since the index was built. The cursor loses
   * its position.
   */
  int degree(int entity);

  /** Like {@link #degree}, but never scans, so the result may be too high. */
  int estimateDegree(int entity);

  /**
   * Prefetches the relationships of the entities from array index {@code start}, inclusive, to
   * {@code end}, exclusive. It works best with a few dozen at a time. This is only an optimisation,
   * and changes no result.
   */
  void prepare(int[] entities, int start, int end);
}
