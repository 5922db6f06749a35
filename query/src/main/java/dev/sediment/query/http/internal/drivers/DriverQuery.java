package dev.sediment.query.http.internal.drivers;

import dev.sediment.query.gremlin.internal.bytecode.BytecodeTerm;
import dev.sediment.query.gremlin.internal.bytecode.BytecodeText;
import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.http.internal.exchange.Problem;
import dev.sediment.query.http.internal.exchange.QueryString;
import dev.sediment.query.http.internal.exchange.Route;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A driver's query and its options.
 *
 * @param timeout its own time limit, or zero for none
 * @param parameters those of every read, from the URL and from its options
 */
record DriverQuery(
    QueryScript script,
    int batchSize,
    Duration timeout,
    boolean withProperties,
    QueryString parameters) {

  private static final String SOURCE = "g";
  private static final int DEFAULT_BATCH_SIZE = 64;
  private static final Set<String> LANGUAGES = Set.of("gremlin-lang", "gremlin-groovy");

  /** The Java driver sends this script to see whether a server is alive. */
  private static final String VALIDATION = "''";

  private static final List<String> OPTIONS =
      Stream.concat(
              Stream.of(
                  "batchSize",
                  "evaluationTimeout",
                  "materializeProperties",
                  "requestId",
                  "userAgent"),
              Route.READ_PARAMETERS.stream())
          .toList();

  /** Reads the arguments of a request. Drivers add some of their own, which are passed over. */
  static DriverQuery of(Map<?, ?> arguments, QueryString urlParameters) {
    Map<Object, @Nullable Object> options = new HashMap<>(arguments);
    String alias = alias(arguments);
    QueryScript script;
    if (arguments.get("gremlin") instanceof BytecodeTerm.Chain traversal) {
      BytecodeText text = new BytecodeText(traversal);
      text.options().keySet().forEach(DriverQuery::requireOption);
      options.putAll(text.options());
      script = text.script();
    } else if (arguments.get("gremlin") instanceof String text) {
      script = script(text, alias, arguments);
    } else {
      throw Problem.parameter(
          "gremlin", "must contain a traversal or its text, such as g.V().count()");
    }
    return new DriverQuery(
        script,
        (int) number(options, "batchSize", 1, Integer.MAX_VALUE, DEFAULT_BATCH_SIZE),
        Duration.ofMillis(number(options, "evaluationTimeout", 0, Long.MAX_VALUE, 0)),
        withProperties(options.get("materializeProperties")),
        parameters(options, urlParameters));
  }

  private static QueryScript script(String text, String alias, Map<?, ?> arguments) {
    Object language = arguments.get("language");
    if (language != null && !LANGUAGES.contains(language)) {
      throw malformed("language", "gremlin-lang", language);
    }
    Map<String, @Nullable Object> values = new HashMap<>();
    map(arguments, "bindings").forEach((name, value) -> values.put(String.valueOf(name), value));
    BytecodeText.requireValue(values);
    String gremlin = text;
    if (text.strip().equals(VALIDATION)) {
      gremlin = SOURCE + ".inject('')";
    } else if (!alias.equals(SOURCE) && text.strip().startsWith(alias + ".")) {
      gremlin = SOURCE + text.strip().substring(alias.length());
    }
    return new QueryScript(gremlin, values, QueryScript.Origin.DRIVER);
  }

  /** Returns the name under which the request uses the one traversal source. */
  private static String alias(Map<?, ?> arguments) {
    String alias = SOURCE;
    for (Map.Entry<?, ?> entry : map(arguments, "aliases").entrySet()) {
      if (!SOURCE.equals(entry.getValue())) {
        throw new Problem(
            Problem.Code.BAD_PARAMETER,
            "There is no traversal source "
                + Problem.quote(String.valueOf(entry.getValue()))
                + "; this server has only g");
      } else if (!SOURCE.equals(entry.getKey())) {
        alias = String.valueOf(entry.getKey());
      }
    }
    return alias;
  }

  private static void requireOption(String name) {
    if (!OPTIONS.contains(name)) {
      throw Problem.parameter(name, "is unknown; g.with() takes " + String.join(", ", OPTIONS));
    }
  }

  private static boolean withProperties(@Nullable Object choice) {
    if (choice != null && !choice.equals("all") && !choice.equals("tokens")) {
      throw malformed("materializeProperties", "one of all, tokens", choice);
    }
    return !"tokens".equals(choice);
  }

  private static QueryString parameters(Map<?, ?> options, QueryString urlParameters) {
    QueryString parameters = urlParameters;
    for (String name : Route.READ_PARAMETERS) {
      Object given = Objects.requireNonNullElse(options.get(name), List.of());
      Collection<?> values = given instanceof Collection<?> several ? several : List.of(given);
      parameters = parameters.with(name, values.stream().map(String::valueOf).toList());
    }
    return parameters;
  }

  private static long number(Map<?, ?> options, String name, long min, long max, long absent) {
    Object given = options.get(name);
    if (given == null) {
      return absent;
    }
    long number = QueryString.naturalNumber(given.toString());
    if (number < min || number > max) {
      throw malformed(name, "a whole number from " + min + " to " + max, given);
    }
    return number;
  }

  private static Map<?, ?> map(Map<?, ?> arguments, String name) {
    Object given = Objects.requireNonNullElse(arguments.get(name), Map.of());
    if (given instanceof Map<?, ?> map) {
      return map;
    }
    throw malformed(name, "a map of names and values", given);
  }

  private static Problem malformed(String name, String expected, Object found) {
    return QueryString.malformed(name, expected, found.toString());
  }
}
