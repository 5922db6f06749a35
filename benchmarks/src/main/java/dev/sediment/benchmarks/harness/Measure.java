package dev.sediment.benchmarks.harness;

import java.util.Locale;

/** What can be asked for by name. Each gives one or more rows of the table. */
public enum Measure {
  WRITES(Suite.EMBEDDED),
  LOOKUP(Suite.EMBEDDED),
  HOP(Suite.EMBEDDED),
  REACH(Suite.EMBEDDED),
  PATH(Suite.EMBEDDED),
  TYPE(Suite.EMBEDDED),
  DISK(Suite.EMBEDDED),
  REOPEN(Suite.EMBEDDED),
  GREMLIN(Suite.GREMLIN),
  CYPHER(Suite.CYPHER),
  INGEST(Suite.KAFKA),
  JSON(Suite.KAFKA),
  AVRO(Suite.KAFKA),
  LATENCY(Suite.KAFKA),
  RECOVERY(Suite.KAFKA),
  VIEWS(Suite.VIEWS),
  MIXED(Suite.MIXED),
  COMMITS(Suite.SHARED),
  SEGMENT(Suite.MICRO),
  COMPACTION(Suite.MICRO),
  MEMTABLE(Suite.MICRO),
  LIBRARIES(Suite.MICRO),
  SIZES(Suite.SIZES),
  TENFOLD(Suite.TENFOLD);

  /** Measures that share their data, and one fresh JVM. */
  public enum Suite {
    EMBEDDED("4g"),
    GREMLIN("4g"),
    CYPHER("4g"),
    KAFKA("1g"),
    VIEWS("512m"),
    MIXED("2g"),
    SHARED("1g"),
    MICRO("256m"),
    SIZES("512m"),
    TENFOLD("512m");

    private final String heap;

    Suite(String heap) {
      this.heap = heap;
    }

    /** Returns the size of its JVM's heap. */
    public String heap() {
      return heap;
    }
  }

  private final Suite suite;

  Measure(Suite suite) {
    this.suite = suite;
  }

  /** Returns the suite that takes it. */
  public Suite suite() {
    return suite;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
