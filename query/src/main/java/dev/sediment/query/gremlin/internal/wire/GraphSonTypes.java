package dev.sediment.query.gremlin.internal.wire;

import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Call;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Chain;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.ClassName;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Condition;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Strategy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Gives plain JSON its meaning in GraphSON 3, where a typed value is an object of a type and a
 * content. Values without a type, which the npm driver sends for numbers, stand for themselves.
 */
final class GraphSonTypes {
  /** These predicates have a list of operands where the others have one. */
  private static final Set<String> SEVERAL_OPERANDS =
      Set.of("and", "or", "between", "inside", "outside", "within", "without");

  /** A number with a fraction or an exponent, as it was written. */
  record Fraction(String digits) {
    @Override
    public String toString() {
      return digits;
    }
  }

  private final WireRequest.Meter meter;

  GraphSonTypes(WireRequest.Meter meter) {
    this.meter = meter;
  }

  /** Decodes lists, maps and scalars, and throws {@link IllegalArgumentException} if it cannot. */
  @Nullable Object decode(@Nullable Object json) {
    meter.charge(json instanceof Map || json instanceof List ? WireValues.VALUE_BYTES : 8);
    if (json instanceof Fraction fraction) {
      return Double.valueOf(fraction.digits());
    } else if (json instanceof List<?> items) {
      return addAll(items, new ArrayList<>());
    } else if (!(json instanceof Map<?, ?> fields)) {
      return json;
    } else if (fields.get("@type") instanceof String type && fields.containsKey("@value")) {
      try {
        return typed(type, fields.get("@value"));
      } catch (NumberFormatException | DateTimeException e) {
        throw invalid(type);
      }
    } else {
      Map<Object, @Nullable Object> map = new LinkedHashMap<>();
      fields.forEach((name, value) -> map.put(name, decode(value)));
      return map;
    }
  }

  private @Nullable Object typed(String type, @Nullable Object value) {
    return switch (type) {
      case "gx:Byte" -> Byte.valueOf(scalar(type, value));
      case "gx:Int16" -> Short.valueOf(scalar(type, value));
      case "g:Int32" -> Integer.valueOf(scalar(type, value));
      case "g:Int64" -> Long.valueOf(scalar(type, value));
      case "g:Float" -> Float.valueOf(scalar(type, value));
      case "g:Double" -> Double.valueOf(scalar(type, value));
      case "gx:BigInteger" -> new BigInteger(scalar(type, value));
      case "gx:BigDecimal" -> new BigDecimal(scalar(type, value));
      case "g:UUID" -> UUID.fromString(scalar(type, value));
      case "g:Date", "g:Timestamp" -> WireValues.date(Long.parseLong(scalar(type, value)));
      case "gx:OffsetDateTime" -> OffsetDateTime.parse(scalar(type, value));
      case "g:List" -> decode(items(type, value));
      case "g:Set" -> addAll(items(type, value), new LinkedHashSet<>());
      case "g:Map" -> map(items(type, value));
      case "g:Vertex" -> WireValues.vertex(field(type, value, "id"));
      case "g:Edge" ->
          WireValues.edge(
              field(type, value, "id"), field(type, value, "outV"), field(type, value, "inV"));
      case "g:Binding" -> field(type, value, "value");
      case "g:Bytecode" -> new Chain(calls(value, "source"), calls(value, "step"));
      case "g:P", "g:TextP" -> condition(type, value);
      case "g:Class" -> ClassName.of(scalar(type, value));
      case "g:Lambda" -> throw WireValues.lambda();
      default -> other(type, value);
    };
  }

  private Object other(String type, @Nullable Object value) {
    String name = type.substring(type.indexOf(':') + 1);
    Class<? extends Enum<?>> constants = WireValues.enumNamed(name);
    if (constants != null) {
      return WireValues.constant(constants, scalar(type, value));
    } else if (!name.endsWith("Strategy") && !name.endsWith("StrategyProxy")) {
      throw WireValues.unsupported(type);
    }
    // Since TinkerPop 3.8 a strategy names its class, and has its settings one level down.
    Map<?, ?> fields = fields(type, value);
    boolean named = fields.containsKey("fqcn");
    Object settings = named ? Objects.requireNonNullElse(fields.get("conf"), Map.of()) : fields;
    return new Strategy(
        ClassName.of(named ? scalar(type, fields.get("fqcn")) : name),
        fields(type, decode(settings)));
  }

  private Condition condition(String type, @Nullable Object value) {
    String name = scalar(type, fields(type, value).get("predicate"));
    Object operand = field(type, value, "value");
    List<@Nullable Object> operands =
        SEVERAL_OPERANDS.contains(name) && operand instanceof Collection<?> several
            ? new ArrayList<>(several)
            : Collections.singletonList(operand);
    return new Condition(new Call(name, operands), type.equals("g:TextP"));
  }

  private List<Call> calls(@Nullable Object bytecode, String part) {
    String type = "g:Bytecode";
    Object instructions = fields(type, bytecode).get(part);
    List<Call> calls = new ArrayList<>();
    for (Object instruction : instructions == null ? List.of() : items(type, instructions)) {
      List<@Nullable Object> words = addAll(items(type, instruction), new ArrayList<>());
      if (words.isEmpty() || !(words.get(0) instanceof String name)) {
        throw invalid(type);
      }
      calls.add(new Call(name, words.subList(1, words.size())));
    }
    return calls;
  }

  private Map<?, ?> map(List<?> keysAndValues) {
    if (keysAndValues.size() % 2 != 0) {
      throw invalid("g:Map");
    }
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      map.put(decode(keysAndValues.get(i)), decode(keysAndValues.get(i + 1)));
    }
    return map;
  }

  private <C extends Collection<@Nullable Object>> C addAll(List<?> items, C decoded) {
    items.forEach(item -> decoded.add(decode(item)));
    return decoded;
  }

  private @Nullable Object field(String type, @Nullable Object value, String name) {
    return decode(fields(type, value).get(name));
  }

  private static Map<?, ?> fields(String type, @Nullable Object value) {
    if (value instanceof Map<?, ?> fields) {
      return fields;
    }
    throw invalid(type);
  }

  private static List<?> items(String type, @Nullable Object value) {
    if (value instanceof List<?> items) {
      return items;
    }
    throw invalid(type);
  }

  private static String scalar(String type, @Nullable Object value) {
    if (!(value instanceof String || value instanceof Number || value instanceof Fraction)) {
      throw invalid(type);
    }
    String text = value.toString();
    if (text.length() > WireValues.MOST_DIGITS) {
      throw invalid(type);
    }
    return text;
  }

  private static IllegalArgumentException invalid(String type) {
    return new IllegalArgumentException("a value of the type " + type + " is not valid");
  }
}
