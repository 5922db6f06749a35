package dev.sediment.query.cypher.internal.value;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * A list that knows its size on the heap and its depth. A shared element is counted each time it
 * appears, so the size also bounds the time to traverse the list. Lists are equal if {@code
 * DISTINCT} treats them as equal.
 */
public final class ListValue extends AbstractList<@Nullable Object> implements RandomAccess {
  /** The list of nothing. */
  public static final ListValue EMPTY = adopt(new Object[0]);

  private final @Nullable Object[] items;
  private final long bytes;
  private final int depth;
  private int hash;

  private ListValue(@Nullable Object[] items) {
    this.items = items;
    long sum = ValueSizes.CONTAINER;
    int deepest = 0;
    for (Object item : items) {
      sum += ValueSizes.REFERENCE + ValueSizes.of(item);
      deepest = Math.max(deepest, ValueSizes.depth(item));
    }
    bytes = sum;
    depth = ValueSizes.checkDepth(deepest + 1);
  }

  /** Wraps an array, which the caller must not change afterwards. */
  public static ListValue adopt(@Nullable Object[] items) {
    return new ListValue(items);
  }

  /** Copies some values. */
  public static ListValue copyOf(Collection<?> items) {
    return new ListValue(items.toArray());
  }

  @Override
  public @Nullable Object get(int index) {
    return items[index];
  }

  @Override
  public int size() {
    return items.length;
  }

  /** Copies a range. */
  public ListValue slice(int start, int end) {
    return adopt(Arrays.copyOfRange(items, start, end));
  }

  /** Returns this list followed by another. */
  public ListValue concat(ListValue more) {
    @Nullable Object[] all = Arrays.copyOf(items, items.length + more.items.length);
    System.arraycopy(more.items, 0, all, items.length, more.items.length);
    return adopt(all);
  }

  /** Returns whether it holds no list and no map. */
  public boolean isFlat() {
    return depth == 1;
  }

  long bytes() {
    return bytes;
  }

  int depth() {
    return depth;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof ListValue that && Equivalence.all(items, that.items));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = Equivalence.hash(items);
    }
    return hash;
  }

  /** Collects a list of unknown length, and pays for it as it grows. */
  public static final class Builder {
    private final List<@Nullable Object> items = new ArrayList<>();
    private final Account account;
    private long bytes;

    /** Starts an empty list, which the account must cover. */
    public Builder(Account account) {
      this.account = account;
    }

    /** Appends a value. */
    public void add(@Nullable Object item) {
      bytes += 2 * ValueSizes.REFERENCE + ValueSizes.of(item);
      account.cover(bytes);
      items.add(item);
    }

    /** Returns the list. */
    public ListValue build() {
      return copyOf(items);
    }
  }
}
