package dev.sediment.query.cypher.internal.function;

import static dev.sediment.query.cypher.internal.value.StaticType.ANY;
import static dev.sediment.query.cypher.internal.value.StaticType.BOOLEAN;
import static dev.sediment.query.cypher.internal.value.StaticType.DURATION;
import static dev.sediment.query.cypher.internal.value.StaticType.ELEMENT;
import static dev.sediment.query.cypher.internal.value.StaticType.INSTANT;
import static dev.sediment.query.cypher.internal.value.StaticType.INTEGER;
import static dev.sediment.query.cypher.internal.value.StaticType.LIST;
import static dev.sediment.query.cypher.internal.value.StaticType.MAP;
import static dev.sediment.query.cypher.internal.value.StaticType.PATH;
import static dev.sediment.query.cypher.internal.value.StaticType.STRING;

import dev.sediment.query.cypher.internal.graph.PropertyReader;
import dev.sediment.query.cypher.internal.temporal.Durations;
import dev.sediment.query.cypher.internal.temporal.Temporals;
import dev.sediment.query.cypher.internal.value.Element;
import dev.sediment.query.cypher.internal.value.ListValue;
import dev.sediment.query.cypher.internal.value.MapValue;
import dev.sediment.query.cypher.internal.value.Node;
import dev.sediment.query.cypher.internal.value.PathValue;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.query.cypher.internal.value.ValueFaults;
import dev.sediment.query.cypher.internal.value.ValueType;
import dev.sediment.query.cypher.model.CypherDuration;
import dev.sediment.query.internal.limits.Deadline;
import dev.sediment.query.internal.limits.TextSearch;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The operators other than arithmetic and comparisons, and the constructors of lists, maps and
 * paths.
 */
public final class Constructs {
  /** What has properties or fields. */
  public static final StaticType KEYED = MAP.or(ELEMENT).or(INSTANT).or(DURATION);

  private static final int BYTES_PER_REGEX_INSTRUCTION = 128;

  public static final Builtin NOT =
      Builtin.of("NOT", BOOLEAN, List.of(BOOLEAN), call -> !(Boolean) call.value(0));
  public static final Builtin IS_NULL =
      Builtin.of("IS NULL", BOOLEAN, List.of(ANY), call -> call.get(0) == null).takingNulls();
  public static final Builtin STARTS_WITH = textTest("STARTS WITH", String::startsWith);
  public static final Builtin ENDS_WITH = textTest("ENDS WITH", String::endsWith);
  public static final Builtin CONTAINS =
      textTest("CONTAINS", (text, part) -> StringFunctions.indexOf(text, part, 0) >= 0);
  public static final Builtin MATCHES =
      Builtin.of("=~", BOOLEAN, List.of(ANY, STRING), Constructs::matches);
  public static final Builtin SUBSCRIPT =
      Builtin.of("[]", ANY, List.of(LIST.or(KEYED), INTEGER.or(STRING)), Constructs::subscript);
  public static final Builtin SLICE =
      Builtin.of("[..]", LIST, List.of(LIST, INTEGER, INTEGER), Constructs::slice);

  /** Makes a list of its arguments. */
  public static final Builtin LIST_OF =
      variadic("list", LIST, call -> ListValue.adopt(call.toArray())).takingNulls();

  /** Makes a map of another's entries, and then of keys and values in turn. */
  public static final Builtin MAP_OF = variadic("map", MAP, Constructs::map).takingNulls();

  /** Makes a path of a node, and of the edges and lists of edges that follow it. */
  public static final Builtin PATH_OF =
      variadic(
          "path",
          PATH,
          call -> new PathValue((Node) call.value(0), ListValue.copyOf(edges(call, 1))));

  /**
   * Tests a variable that a pattern uses as a node. Null is none, and any other value is an error.
   */
  public static final Builtin IS_NODE =
      Builtin.of(
          "isNode",
          BOOLEAN,
          List.of(ANY),
          call -> {
            if (call.get(0) instanceof Node) {
              return true;
            }
            throw ValueFaults.wrongType(
                "A variable in parentheses in a pattern", "a node", call.get(0));
          });

  /** Tests that its first edge, or list of edges, shares none with the others. */
  public static final Builtin DISJOINT = variadic("disjoint", BOOLEAN, Constructs::disjoint);

  private Constructs() {}

  /** Reads {@code value.key} of anything but a node or an edge. */
  public static @Nullable Object field(Object value, String key) {
    try {
      if (value instanceof MapValue map) {
        return map.get(key);
      } else if (value instanceof Temporal instant) {
        return Temporals.field(instant, key);
      } else if (value instanceof CypherDuration duration) {
        return Durations.field(duration, key);
      }
    } catch (ArithmeticException e) {
      throw ValueFaults.failed(
          "The field '" + key + "' of " + value + " is too large for an integer");
    }
    throw ValueFaults.wrongType(
        "The property '" + key + "'", "a node, a relationship, a map or a temporal value", value);
  }

  private static Builtin variadic(String name, StaticType result, Builtin.Body body) {
    return Builtin.of(name, result, List.of(ANY), body).taking(0, Integer.MAX_VALUE);
  }

  private static Builtin textTest(String name, BiPredicate<String, String> test) {
    return Builtin.of(
        name,
        BOOLEAN,
        List.of(ANY, ANY),
        call ->
            (call.get(0) instanceof String text && call.get(1) instanceof String part)
                ? test.test(text, part)
                : null);
  }

  private static @Nullable Object matches(Arguments call) {
    Predicate<String> regex =
        call.prepared(
            call.text(1),
            expression -> {
              TextSearch search = new TextSearch(Deadline::checkInterrupt);
              Predicate<String> compiled = search.wholeRegex(expression);
              call.account().cover(BYTES_PER_REGEX_INSTRUCTION * search.instructions());
              return compiled;
            });
    return call.get(0) instanceof String text ? regex.test(text) : null;
  }

  private static @Nullable Object subscript(Arguments call) {
    if (call.get(0) instanceof ListValue list) {
      if (!(call.get(1) instanceof Long index)) {
        throw ValueFaults.wrongType("The index of a list", "an integer", call.get(1));
      }
      long position = index < 0 ? index + list.size() : index;
      return position >= 0 && position < list.size() ? list.get((int) position) : null;
    }
    if (!(call.get(1) instanceof String key)) {
      throw ValueFaults.wrongType(
          "The key of " + ValueType.of(call.get(0)), "a string", call.get(1));
    }
    return call.get(0) instanceof Element element
        ? call.prepared(key, unused -> new PropertyReader(call.graph(), key)).read(element)
        : field(call.value(0), key);
  }

  private static Object slice(Arguments call) {
    ListValue list = call.list(0);
    int start = clamp(call.integer(1), list.size());
    return list.slice(start, Math.max(start, clamp(call.integer(2), list.size())));
  }

  private static int clamp(long index, int size) {
    return (int) Math.max(0, Math.min(size, index < 0 ? index + size : index));
  }

  private static Object map(Arguments call) {
    Map<String, @Nullable Object> entries =
        new LinkedHashMap<>(((MapValue) call.value(0)).entries());
    for (int i = 1; i < call.size(); i += 2) {
      entries.put(call.text(i), call.get(i + 1));
    }
    return new MapValue(entries);
  }

  private static boolean disjoint(Arguments call) {
    if (call.get(0) instanceof ListValue own) {
      return Collections.disjoint(new HashSet<>(own), edges(call, 1));
    }
    for (int i = 1; i < call.size(); i++) {
      if (call.get(i) instanceof ListValue others
          ? others.contains(call.get(0))
          : call.value(0).equals(call.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static List<@Nullable Object> edges(Arguments call, int first) {
    List<@Nullable Object> edges = new ArrayList<>();
    for (int i = first; i < call.size(); i++) {
      if (call.get(i) instanceof ListValue several) {
        edges.addAll(several);
      } else {
        edges.add(call.get(i));
      }
    }
    return edges;
  }
}
