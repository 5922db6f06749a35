package dev.sediment.query.gremlin.internal.bytecode;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.MALFORMED;

import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Call;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Chain;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.ClassName;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Condition;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm.Strategy;
import dev.sediment.query.gremlin.internal.parse.AllowList;
import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.internal.limits.QueryFailure;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes a traversal as Gremlin text. Each value becomes a parameter, so the text has only names.
 *
 * <p>TinkerPop's own translators are unsuitable: one writes Groovy, which the grammar does not
 * read, and the other builds steps by reflection, past every check.
 */
public final class BytecodeText {
  private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w{0,63}");

  /** These take one list in place of many ids, which keeps the text short. */
  private static final Set<String> TAKING_IDS = Set.of("V", "E", "hasId");

  private static final int MANY_IDS = 16;

  private final StringBuilder text = new StringBuilder("g");
  private final Map<String, @Nullable Object> values = new HashMap<>();
  private final Map<String, @Nullable Object> options = new LinkedHashMap<>();

  public BytecodeText(Chain traversal) {
    traversal.sources().forEach(this::source);
    if (traversal.steps().isEmpty()) {
      throw new QueryFailure(MALFORMED, "the traversal has no steps");
    }
    traversal.steps().forEach(this::step);
  }

  /** Throws if a value holds a traversal, a predicate or another piece of syntax. */
  public static void requireValue(@Nullable Object value) {
    if (value instanceof BytecodeTerm) {
      throw new QueryFailure(
          MALFORMED,
          "a parameter, a list or a map can hold only values, not a traversal or a predicate");
    } else if (value instanceof Collection<?> items) {
      items.forEach(BytecodeText::requireValue);
    } else if (value instanceof Map<?, ?> map) {
      requireValue(map.keySet());
      requireValue(map.values());
    }
  }

  public QueryScript script() {
    return new QueryScript(text.toString(), values, QueryScript.Origin.BYTECODE);
  }

  /** Returns what {@code g.with()} has set. That is about the request, and not in the text. */
  public Map<String, @Nullable Object> options() {
    return options;
  }

  private void source(Call source) {
    // The list is asked early only for its message: a refused call may well not parse.
    AllowList.requireOption(name(source.name()));
    List<@Nullable Object> arguments = new ArrayList<>();
    for (Object argument : source.arguments()) {
      if (source.name().equals("withStrategies")
          && argument instanceof Strategy strategy
          && strategy.type().name().equals("OptionsStrategy")) {
        options.putAll(settings(strategy));
      } else {
        arguments.add(argument);
      }
    }
    if (!arguments.isEmpty() || source.arguments().isEmpty()) {
      call(source.name(), arguments);
    }
  }

  private void step(Call step) {
    List<@Nullable Object> arguments = step.arguments();
    // Before TinkerPop 3.8, iterate() added a step of this name.
    String name = step.name().equals("none") && arguments.isEmpty() ? "discard" : step.name();
    AllowList.requireStep(name(name));
    boolean manyIds = TAKING_IDS.contains(name) && arguments.size() > MANY_IDS;
    call(name, manyIds ? List.of(arguments) : arguments);
  }

  private void call(String name, List<?> arguments) {
    text.append('.').append(name(name)).append('(');
    for (int i = 0; i < arguments.size(); i++) {
      text.append(i == 0 ? "" : ",");
      argument(arguments.get(i));
    }
    text.append(')');
  }

  private void argument(@Nullable Object argument) {
    if (argument instanceof Chain traversal) {
      anonymous(traversal);
    } else if (argument instanceof Condition condition) {
      condition(condition);
    } else if (argument instanceof Strategy strategy) {
      strategy(strategy);
    } else if (argument instanceof ClassName type) {
      text.append(name(type.name()));
    } else if (argument instanceof Enum<?> word) {
      text.append(word.getDeclaringClass().getSimpleName()).append('.').append(word.name());
    } else if (argument instanceof OffsetDateTime time) {
      text.append("datetime(");
      argument(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
      text.append(')');
    } else {
      requireValue(argument);
      String parameter = "v" + values.size();
      values.put(parameter, argument);
      text.append(parameter);
    }
  }

  private void anonymous(Chain traversal) {
    if (!traversal.sources().isEmpty()) {
      throw new QueryFailure(MALFORMED, "a traversal inside another must begin with __, not g");
    }
    text.append(traversal.steps().isEmpty() ? "__.identity()" : "__");
    traversal.steps().forEach(this::step);
  }

  private void condition(Condition predicate) {
    String name = predicate.call().name();
    List<@Nullable Object> arguments = predicate.call().arguments();
    if ((name.equals("and") || name.equals("or")) && !arguments.isEmpty()) {
      argument(arguments.get(0));
      for (int i = 1; i < arguments.size(); i++) {
        call(name, arguments.subList(i, i + 1));
      }
    } else {
      text.append(predicate.ofText() ? "TextP" : "P");
      call(name, operands(name, arguments));
    }
  }

  /** GraphBinary spreads a predicate's list over its arguments, whether it takes one or many. */
  private static List<?> operands(String name, List<@Nullable Object> arguments) {
    Object only = arguments.size() == 1 ? arguments.get(0) : null;
    return switch (name) {
      case "between", "inside", "outside" -> arguments;
      case "within", "without" -> List.of(only instanceof Set ? only : arguments);
      case "typeOf" -> only instanceof ClassName type ? List.of(type.name()) : arguments;
      default -> arguments.size() == 1 ? arguments : List.of(arguments);
    };
  }

  private void strategy(Strategy strategy) {
    argument(strategy.type());
    String separator = "(";
    for (Map.Entry<String, @Nullable Object> setting : settings(strategy).entrySet()) {
      text.append(separator).append(name(setting.getKey())).append(':');
      argument(setting.getValue());
      separator = ",";
    }
    text.append(separator.equals(",") ? ")" : "");
  }

  /** Drivers also send the settings that were left out, and Java's repeats the class. */
  private static Map<String, @Nullable Object> settings(Strategy strategy) {
    Map<String, @Nullable Object> settings = new LinkedHashMap<>();
    strategy
        .settings()
        .forEach(
            (key, value) -> {
              if (value != null && !"strategy".equals(key)) {
                settings.put(String.valueOf(key), value);
              }
            });
    return settings;
  }

  private static String name(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new QueryFailure(MALFORMED, "'" + name + "' is not a name in Gremlin");
    }
    return name;
  }
}
