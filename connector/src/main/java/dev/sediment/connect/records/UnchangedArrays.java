package dev.sediment.connect.records;

import dev.sediment.connect.mapping.TopicMappings;
import dev.sediment.schemas.codec.JsonNumber;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Debezium's placeholder recognisable in an array of dates or times. In such an array the
 * placeholder is a series of small numbers, which the logical type would convert to times early in
 * 1970.
 */
final class UnchangedArrays {
  private UnchangedArrays() {}

  /**
   * Gives each column whose original value is a placeholder that value back.
   *
   * @param original a row, a Debezium change or a list of either: a Struct, or the payload of JSON
   *     with a schema
   * @param converted the same after its logical types were converted; it is changed in place
   */
  @SuppressWarnings("unchecked") // A conversion that changes anything gives new maps.
  static void restore(
      @Nullable Object original, @Nullable Object converted, TopicMappings mappings) {
    boolean hasFields = original instanceof Struct || original instanceof Map;
    if (hasFields && converted instanceof Map<?, ?> row && row != original) {
      for (Map.Entry<?, Object> column : ((Map<?, Object>) row).entrySet()) {
        if (column.getValue() instanceof List<?> items
            && !items.isEmpty()
            && items.get(0) instanceof String
            && field(original, column.getKey()) instanceof List<?> numbers
            && JsonNumber.integerText(numbers.get(0)) != null
            && mappings.isPlaceholder(numbers)) {
          column.setValue(numbers);
        }
      }
      restore(field(original, "after"), row.get("after"), mappings);
    } else if (converted instanceof List<?> rows && original instanceof List<?> originals) {
      for (int i = 0; i < rows.size(); i++) {
        restore(originals.get(i), rows.get(i), mappings);
      }
    }
  }

  private static @Nullable Object field(@Nullable Object row, Object name) {
    if (row instanceof Struct struct) {
      Field field = struct.schema().field(name.toString());
      return field == null ? null : ConnectValues.valueOf(struct, field);
    }
    return row instanceof Map<?, ?> map ? map.get(name) : null;
  }
}
