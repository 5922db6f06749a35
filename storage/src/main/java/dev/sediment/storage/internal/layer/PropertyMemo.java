package dev.sediment.storage.internal.layer;

import dev.sediment.storage.internal.io.Interrupts;
import dev.sediment.storage.internal.io.MemoryFaults;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Remembers, for a property name, how many rows from the start of a table are known to lack it, so
 * that no row is searched for it twice. The table may grow at its end. Thread-safe.
 */
public final class PropertyMemo {
  private static final int MOST_QUESTIONS = 64;
  private static final int LONGEST_NAME = 256;
  private static final int ROWS_PER_NOTE = 1 << 14;

  private record Question(String name, boolean textOnly) {}

  private final Map<Question, Integer> rowsWithout = new ConcurrentHashMap<>();

  /** Answers {@link NodeTable#hasProperty}. */
  public boolean hasProperty(NodeTable table, String name, boolean textOnly) {
    Question question = new Question(name, textOnly);
    int first = rowsWithout.getOrDefault(question, 0);
    if (first >= table.size()) {
      return false;
    }
    Text encoded = Members.encodeName(name);
    int row = first;
    while (row < table.size() && !rowHas(table, row, encoded, textOnly)) {
      Interrupts.check();
      if (++row % ROWS_PER_NOTE == 0) {
        note(question, row); // A search that runs out of time need not start again.
      }
    }
    note(question, row);
    return row < table.size();
  }

  private void note(Question question, int rows) {
    MemoryFaults.raise();
    if (rowsWithout.containsKey(question)
        || (rowsWithout.size() < MOST_QUESTIONS && question.name().length() <= LONGEST_NAME)) {
      rowsWithout.merge(question, rows, Math::max);
    }
  }

  private static boolean rowHas(NodeTable table, int row, Text name, boolean textOnly) {
    if (has(table.properties(row), name, textOnly)) {
      return true;
    }
    for (Part part : PartList.read(table, row)) {
      if (part.table() != null && has(part.values().properties(), name, textOnly)) {
        return true;
      }
    }
    return false;
  }

  private static boolean has(Text properties, Text name, boolean textOnly) {
    Text value = Members.value(properties, name);
    return value != null && (!textOnly || value.buffer().get(value.offset()) == '"');
  }
}
