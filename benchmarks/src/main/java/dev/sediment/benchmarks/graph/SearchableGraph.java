package dev.sediment.benchmarks.graph;

/** A graph with traversals of its own. They follow outgoing relationships of any type. */
public interface SearchableGraph extends Graph {
  /** Searches one state of the graph. */
  interface Searcher extends Reader {
    /** Counts the distinct entities within this many hops, without the start. */
    long reach(String from, int depth);

    /** Reads all that is on a shortest path, and returns its length, or -1 if there is none. */
    int shortestPath(String from, String to);
  }

  @Override
  Searcher reader();
}
