package dev.sediment.query.cypher.internal.eval;

import dev.sediment.query.cypher.internal.value.Account;
import dev.sediment.query.cypher.internal.value.Comparisons;
import dev.sediment.query.cypher.internal.value.Equivalence;
import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueSizes;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Evaluates {@code IN}. It builds a hash table for a list that is searched repeatedly. */
final class Membership implements Evaluator {
  private static final int SHORT_LIST = 8;
  private static final int SEARCHES_BEFORE_HASHING = 3;

  private final Evaluator item;
  private final Evaluator list;
  private final Account account;
  private ListValue last = ListValue.EMPTY;
  private long searches;
  private @Nullable Set<@Nullable Object> table;

  Membership(Evaluator item, Evaluator list, Account account) {
    this.item = item;
    this.list = list;
    this.account = account;
  }

  @Override
  public @Nullable Object get() {
    Object wanted = item.get();
    Object value = list.get();
    if (value == null) {
      return null;
    }
    if (!(value instanceof ListValue items)) {
      throw ValueFaults.wrongType("The operator IN", "a list", value);
    }
    Set<@Nullable Object> hashed = tableOf(items);
    if (wanted == null) {
      return items.isEmpty() ? Boolean.FALSE : null;
    } else if (hashed != null) {
      boolean found =
          !(wanted instanceof Double number && number.isNaN())
              && hashed.contains(Equivalence.key(wanted));
      return (found || !hashed.contains(null)) ? Boolean.valueOf(found) : null;
    }
    Boolean answer = false;
    for (int i = 0; i < items.size(); i++) {
      Boolean equal = Comparisons.equal(wanted, items.get(i));
      if (equal == null) {
        answer = null;
      } else if (equal) {
        return true;
      }
    }
    return answer;
  }

  /** Lists and maps can be equal, unequal or unknown, which no hash table can tell. */
  @SuppressWarnings({
    "ReferenceEquality",
    "UndefinedEquals"
  }) // Comparing the items would cost as much as a search.
  private @Nullable Set<@Nullable Object> tableOf(ListValue items) {
    if (items != last) {
      last = items;
      searches = 0;
      table = null;
      account.reuse();
    }
    if (++searches == SEARCHES_BEFORE_HASHING
        && items.size() > SHORT_LIST
        && items.isFlat()
        && account.tryAdd((long) ValueSizes.HASH_ENTRY * items.size())) {
      Set<@Nullable Object> keys = new HashSet<>();
      items.forEach(each -> keys.add(Equivalence.key(each)));
      table = keys;
    }
    return table;
  }
}
