package dev.sediment.query.cypher.internal.function;

import static java.util.Objects.requireNonNull;

import dev.sediment.query.cypher.internal.graph.GraphAccess;
import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.ListValue;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The argument values of one call site in a running query, and the context that the function may
 * use.
 */
public final class Arguments {
  private final @Nullable Object[] values;
  private final GraphAccess graph;
  private final Account account;
  private final Instant now;
  private @Nullable Object preparedFrom;
  private @Nullable Object prepared;

  /** Reads an array that the caller fills before each call. */
  public Arguments(@Nullable Object[] values, GraphAccess graph, Account account, Instant now) {
    this.values = values;
    this.graph = graph;
    this.account = account;
    this.now = now;
  }

  int size() {
    return values.length;
  }

  @Nullable Object get(int index) {
    return values[index];
  }

  @Nullable Object[] toArray() {
    return values.clone();
  }

  Object value(int index) {
    return requireNonNull(values[index]);
  }

  String text(int index) {
    return (String) value(index);
  }

  long integer(int index) {
    return (Long) value(index);
  }

  double number(int index) {
    return ((Number) value(index)).doubleValue();
  }

  ListValue list(int index) {
    return (ListValue) value(index);
  }

  GraphAccess graph() {
    return graph;
  }

  /**
   * Returns what must cover a value before it is made, if that can be much larger than the
   * arguments.
   */
  Account account() {
    return account;
  }

  /** Returns the time at which the query began. */
  Instant now() {
    return now;
  }

  /** Returns what is made from a text, and makes it again only when the text changes. */
  @SuppressWarnings("unchecked") // One place in a query always makes the same kind of thing.
  <T> T prepared(String text, Function<String, T> prepare) {
    if (!text.equals(preparedFrom)) {
      prepared = prepare.apply(text);
      preparedFrom = text;
    }
    return (T) requireNonNull(prepared);
  }
}
