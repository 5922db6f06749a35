package dev.sediment.query.cypher.internal.rows;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.RowSource;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.tree.TermText;
import dev.sediment.query.cypher.internal.value.ValueFaults;

/**
 * Implements {@code SKIP} and {@code LIMIT}. It reads no input beyond the last row that it needs.
 */
public record Limit(Clause.Page page) implements Operator {
  @Override
  public String details() {
    String skip =
        page.skip().equals(new Term.Constant(0L)) ? "" : "SKIP " + TermText.of(page.skip());
    return (skip + (page.limit() == null ? "" : " LIMIT " + TermText.of(page.limit()))).strip();
  }

  @Override
  public RowSource start(Execution run, RowSource input) {
    Bounds bounds = new Bounds(page, run);
    return new RowSource() {
      private long read;

      @Override
      public void open() {
        input.open();
        read = 0;
      }

      @Override
      public boolean next() {
        while (read < bounds.end() && input.next()) {
          if (++read > bounds.start()) {
            return true;
          }
        }
        return false;
      }
    };
  }

  /** The rows of a page, counted from 0. They are worked out once for a run. */
  static final class Bounds {
    private final Clause.Page page;
    private final Execution run;
    private long start = -1;
    private long end;

    Bounds(Clause.Page page, Execution run) {
      this.page = page;
      this.run = run;
    }

    long start() {
      return evaluated().start;
    }

    long end() {
      return evaluated().end;
    }

    private Bounds evaluated() {
      if (start < 0) {
        long limit = page.limit() == null ? Long.MAX_VALUE : count("LIMIT", page.limit());
        start = count("SKIP", page.skip());
        end = start + Math.min(limit, Long.MAX_VALUE - start);
      }
      return this;
    }

    private long count(String keyword, Term term) {
      Object value = run.evaluator(term).get();
      if (value instanceof Long count && count >= 0) {
        return count;
      }
      throw ValueFaults.wrongType(keyword, "an integer that is not negative", value);
    }
  }
}
