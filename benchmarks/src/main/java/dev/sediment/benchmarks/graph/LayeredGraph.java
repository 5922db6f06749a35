package dev.sediment.benchmarks.graph;

/** A graph in a log-structured merge tree. */
public interface LayeredGraph extends Graph {
  /** Merges all layers into one. */
  void compact();

  /** Returns how many flushes have not been merged. */
  int levelZeroLayers();
}
