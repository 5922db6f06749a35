package dev.sediment.cli.suggest;

import dev.sediment.cli.suggest.naming.Phrase;
import dev.sediment.cli.suggest.tables.SampledTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What the ids of each table begin with: its type, or more where two tables have one type. */
final class IdPrefixes {
  private final Map<SampledTable, String> prefixes = new HashMap<>();

  IdPrefixes(List<SampledTable> tables) {
    for (SampledTable table : tables) {
      String type = table.name().singular();
      List<SampledTable> namesakes =
          tables.stream().filter(other -> other.name().singular().equals(type)).toList();
      Phrase topic = Phrase.of(table.rows().topic());
      Phrase qualified = topic.contains(table.name()) ? topic : topic.plus(table.name());
      String prefix = namesakes.size() == 1 ? type : qualified.singular();
      while (prefixes.containsValue(prefix)) {
        prefix += "_";
      }
      prefixes.put(table, prefix);
      if (namesakes.size() > 1) {
        table
            .findings()
            .doubt(
                "Another table is of the type %s too, so these ids begin with %s. If both hold the same things, give them one prefix and mode=view."
                    .formatted(type, prefix));
      }
    }
  }

  String of(SampledTable table) {
    return Objects.requireNonNull(prefixes.get(table));
  }

  /** Returns the prefix for things that have no table, which is never that of a table. */
  String ofUnsampled(String type) {
    return prefixes.containsValue(type) ? ofUnsampled("other_" + type) : type;
  }
}
