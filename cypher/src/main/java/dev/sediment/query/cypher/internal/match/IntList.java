package dev.sediment.query.cypher.internal.match;

import dev.sediment.query.cypher.internal.value.Account;
import java.util.Arrays;

/** A growable array of {@code int} that charges its memory to the query. */
final class IntList {
  private final Account account;
  private int[] items = new int[8];
  private int size;

  IntList(Account account) {
    this.account = account;
  }

  void add(int item) {
    if (size == items.length) {
      account.add((long) Integer.BYTES * size);
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  int get(int index) {
    return items[index];
  }

  void set(int index, int item) {
    items[index] = item;
  }

  int size() {
    return size;
  }
}
