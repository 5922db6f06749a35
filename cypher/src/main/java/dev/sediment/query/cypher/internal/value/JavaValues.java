package dev.sediment.query.cypher.internal.value;

import dev.sediment.query.cypher.model.CypherDuration;
import dev.sediment.query.cypher.model.CypherPath;
import dev.sediment.storage.model.Entity;
import dev.sediment.storage.model.PropertyMap;
import dev.sediment.storage.model.Relationship;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Converts between a query's values and those of properties, parameters and results. */
public final class JavaValues {
  private static final long RECORD_BYTES = 512;

  private JavaValues() {}

  /**
   * Converts a property or a parameter.
   *
   * @throws IllegalArgumentException if openCypher has no such value
   */
  public static @Nullable Object read(@Nullable Object value) {
    if (value == null
        || value instanceof Long
        || value instanceof String
        || value instanceof Boolean) {
      return value;
    } else if (value instanceof BigDecimal decimal) {
      return decimal.doubleValue();
    }
    return readRare(value, 0);
  }

  /** Converts the properties of a record. One that is null counts as absent. */
  public static MapValue properties(PropertyMap properties) {
    Map<String, @Nullable Object> entries = properties.toMap();
    entries.values().removeIf(Objects::isNull);
    entries.replaceAll((key, value) -> read(value));
    return new MapValue(entries);
  }

  /** Converts a value for a result, and adds the heap that this takes to an account. */
  public static @Nullable Object write(@Nullable Object value, Account account) {
    if (value instanceof Node node) {
      Entity entity = node.entity();
      account.add(bytes(entity));
      return entity;
    } else if (value instanceof Edge edge) {
      Relationship relationship = edge.relationship();
      account.add(bytes(relationship));
      return relationship;
    } else if (value instanceof PathValue path) {
      return new CypherPath(
          path.nodes().stream().map(node -> (Entity) write(node, account)).toList(),
          path.edges().stream().map(edge -> (Relationship) write(edge, account)).toList());
    } else if (value instanceof ListValue list) {
      account.add(ValueSizes.CONTAINER + (long) ValueSizes.REFERENCE * list.size());
      List<@Nullable Object> items = new ArrayList<>(list.size());
      list.forEach(item -> items.add(write(item, account)));
      return Collections.unmodifiableList(items);
    } else if (value instanceof MapValue map) {
      account.add(ValueSizes.HASH_ENTRY * (map.entries().size() + 3L));
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      map.entries().forEach((key, item) -> entries.put(key, write(item, account)));
      return Collections.unmodifiableMap(entries);
    }
    return value;
  }

  /** Returns the heap that an entity takes. */
  public static long bytes(Entity entity) {
    return bytes(
        entity.properties(),
        entity.id(),
        entity.type(),
        entity.entityClass(),
        entity.name(),
        entity.file(),
        entity.source());
  }

  /** Returns the heap that a relationship takes. */
  public static long bytes(Relationship edge) {
    return bytes(
        edge.properties(), edge.givenId(), edge.from(), edge.type(), edge.to(), edge.source());
  }

  private static long bytes(PropertyMap properties, @Nullable String... texts) {
    long bytes = RECORD_BYTES + properties.utf8().remaining();
    for (String text : texts) {
      bytes += text == null ? 0 : 2L * text.length();
    }
    return bytes;
  }

  private static @Nullable Object readRare(@Nullable Object value, int depth) {
    ValueSizes.checkDepth(depth);
    if (value instanceof Collection<?> items) {
      @Nullable Object[] array = items.stream().map(item -> readRare(item, depth + 1)).toArray();
      return ListValue.adopt(array);
    } else if (value instanceof Map<?, ?> map) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      map.forEach((key, item) -> entries.put(key(key), readRare(item, depth + 1)));
      return new MapValue(entries);
    } else if (value instanceof Number number) {
      return number(number);
    } else if (value instanceof Instant instant) {
      return instant.atZone(ZoneOffset.UTC);
    } else if (value instanceof OffsetDateTime time) {
      return time.toZonedDateTime();
    } else if (value instanceof Duration time) {
      return new CypherDuration(0, 0, time);
    } else if (value instanceof Period period) {
      return new CypherDuration(period.toTotalMonths(), period.get(ChronoUnit.DAYS), Duration.ZERO);
    } else if (value == null
        || value instanceof String
        || value instanceof Boolean
        || value instanceof CypherDuration
        || value instanceof LocalDate
        || value instanceof LocalTime
        || value instanceof OffsetTime
        || value instanceof LocalDateTime
        || value instanceof ZonedDateTime) {
      return value;
    }
    throw new IllegalArgumentException(
        "openCypher has no type for an instance of " + value.getClass());
  }

  private static String key(@Nullable Object key) {
    if (key instanceof String text) {
      return text;
    }
    throw new IllegalArgumentException("the keys of a map must be strings");
  }

  private static Object number(Number number) {
    if (number instanceof Long
        || number instanceof Integer
        || number instanceof Short
        || number instanceof Byte
        || (number instanceof BigInteger big && big.bitLength() < Long.SIZE)) {
      return number.longValue();
    }
    return number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
  }
}
