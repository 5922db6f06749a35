package dev.sediment.query.gremlin.internal.run;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.FAILED;
import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;
import static dev.sediment.query.internal.limits.QueryFailure.Fault.TIMED_OUT;
import static dev.sediment.query.internal.limits.QueryFailure.Fault.TOO_LARGE;

import dev.sediment.query.gremlin.internal.guard.GremlinBudget;
import dev.sediment.query.gremlin.internal.parse.ParsedQuery;
import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.gremlin.internal.strategy.GraphStrategies;
import dev.sediment.query.gremlin.internal.structure.StoredGraph;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.MemoryPool;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.error.StoreException;
import java.io.IOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalInterruptedException;

/** Runs Gremlin text within limits, for Java, HTTP and the drivers alike. It is thread-safe. */
public final class GremlinEngine {
  static {
    GraphStrategies.register(StoredGraph.class, graph -> graph);
  }

  /** Reads the results of a query while it runs. */
  @FunctionalInterface
  public interface ResultReader<X extends Exception> {
    void read(ResultCursor results) throws X;
  }

  private final MemoryPool memory;

  /** Takes a {@link MemoryPool#part}, which its queries share. */
  public GremlinEngine(MemoryPool memory) {
    this.memory = memory;
  }

  /** Returns the graph of a snapshot, with its strategies, whose reads count against the budget. */
  public static StoredGraph graphOf(Snapshot snapshot, GremlinBudget budget) {
    return new StoredGraph(snapshot, budget::reserve);
  }

  /**
   * Runs one traversal on the calling thread, which must be the deadline's.
   *
   * @throws QueryFailure if there is no complete answer; some results may have been handed on
   * @throws CancellationException if the thread was interrupted for another cause than the time
   */
  public <X extends Exception> void run(
      Snapshot snapshot, QueryScript script, Deadline deadline, ResultReader<X> reader) throws X {
    try (GremlinBudget budget = new GremlinBudget(memory, deadline)) {
      StoredGraph graph = graphOf(snapshot, budget);
      ParsedQuery query =
          attempt(MALFORMED, budget, () -> new ParsedQuery(graph.traversal(), script, budget));
      boolean bulked = script.origin() == QueryScript.Origin.BYTECODE;
      Iterator<?> answers = attempt(FAILED, budget, bulked ? query::traversers : query::results);
      reader.read(new ResultCursor(answers, graph, budget));
    } catch (Exception e) {
      // The interrupt can also end a reader that is waiting for its own output.
      if (deadline.passed() && (e instanceof CancellationException || e instanceof IOException)) {
        throw new QueryFailure(
            TIMED_OUT,
            "the query was stopped at its time limit of " + deadline.limit().toMillis() + " ms");
      }
      throw e;
    }
  }

  /** Tells the faults of a query from those of the store, and from an interrupt. */
  static <R> R attempt(QueryFailure.Fault fault, GremlinBudget budget, Callable<R> work) {
    try {
      return work.call();
    } catch (QueryFailure | StoreException | CancellationException e) {
      throw e;
    } catch (TraversalInterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the query was interrupted");
    } catch (Exception e) {
      throw new QueryFailure(fault, describe(e), e);
    } catch (StackOverflowError e) {
      throw new QueryFailure(TOO_LARGE, "the query, or a value in it, is nested too deeply");
    } catch (OutOfMemoryError e) {
      // The heap was short for other reasons. Dropping this query is the best help there is.
      throw budget.overMemory();
    }
  }

  private static String describe(Exception failure) {
    String message = Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    if (failure instanceof ClassCastException) {
      return "a step received a value of the wrong type: "
          + message.replaceFirst(" \\(.*", "").replaceAll("class (\\w+\\.)*", "");
    }
    return message;
  }
}
