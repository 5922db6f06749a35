package dev.sediment.query.gremlin;

import static dev.sediment.query.internal.limits.QueryFailure.Fault.REFUSED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.internal.limits.QueryFailure;
import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import io.cucumber.cucumberexpressions.Expression;
import io.cucumber.cucumberexpressions.ExpressionFactory;
import io.cucumber.cucumberexpressions.ParameterTypeRegistry;
import io.cucumber.datatable.DataTable;
import io.cucumber.datatable.DataTableTypeRegistry;
import io.cucumber.datatable.DataTableTypeRegistryTableConverter;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.messages.types.Pickle;
import io.cucumber.messages.types.PickleStep;
import io.cucumber.messages.types.PickleTableCell;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.configuration2.BaseConfiguration;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.tinkerpop.gremlin.LoadGraphWith;
import org.apache.tinkerpop.gremlin.features.StepDefinition;
import org.apache.tinkerpop.gremlin.features.World;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinAntlrToJava;
import org.apache.tinkerpop.gremlin.language.grammar.GremlinQueryParser;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.BulkSet;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.MutablePath;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.Tree;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerFactory;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;

/**
 * One scenario of the feature suite. TinkerPop's own step definitions read its parameters and judge
 * its results. Two things are ours: its data is built in TinkerGraph and copied to a store, and its
 * traversal takes the way of users' text, through the allow-list and the guards.
 */
final class Scenario implements World {
  /** The words are those of the table in the manual. */
  enum Outcome {
    PASSES("Pass as written"),
    PASSES_AS_DOUBLES("Pass once"),
    WRITES("Write to the graph"),
    NOT_ALLOWED("Use something else that is refused"),
    DATA("Need data"),
    SKIPPED_BY_SUITE("Are skipped by the suite"),
    DIFFERS("Differ");

    private final String words;

    Outcome(String words) {
      this.words = words;
    }

    String words() {
      return words;
    }
  }

  private static final Pattern WRITING =
      Pattern.compile("\\b(addV|addE|mergeV|mergeE|property|drop|io)\\(");
  private static final Pattern BY_CHANCE =
      Pattern.compile("\\b(coin|sample|profile|shuffle)\\b|(?i)\\b(datetime|uuid)\\(\\)");
  private static final Map<Expression, Method> DEFINITIONS = definitions();
  private static final DataTable.TableConverter TABLES =
      new DataTableTypeRegistryTableConverter(new DataTableTypeRegistry(Locale.ENGLISH));

  private final Pickle pickle;
  private final Stores stores;
  private final StepDefinition suite = new StepDefinition(this);
  private Snapshot snapshot;
  private String gremlin;
  private Throwable failure;
  private String bytecodeFailure;
  private Outcome outcome = Outcome.PASSES;

  Scenario(Pickle pickle, Stores stores) {
    this.pickle = pickle;
    this.stores = stores;
  }

  Outcome run() throws ReflectiveOperationException {
    if (WRITING.matcher(text("the traversal of")).find()) {
      return Outcome.WRITES;
    }
    try {
      snapshot = stores.open(pickle.getSteps().get(0).getText(), text("the graph initializer of"));
    } catch (IllegalArgumentException noJsonForm) {
      return Outcome.DATA;
    }
    try {
      for (PickleStep step : pickle.getSteps()) {
        if (outcome != Outcome.NOT_ALLOWED) {
          take(step);
        }
      }
      return outcome;
    } catch (InvocationTargetException e) {
      failure = e.getCause();
      return failure instanceof org.junit.AssumptionViolatedException
          ? Outcome.SKIPPED_BY_SUITE
          : Outcome.DIFFERS;
    }
  }

  String failure() {
    return (gremlin + " " + failure).replaceAll("\\s+", " ");
  }

  @Override
  public GraphTraversalSource getGraphTraversalSource(LoadGraphWith.GraphData unused) {
    return SnapshotGraph.of(snapshot).traversal();
  }

  @Override
  public String convertIdToScript(Object id, Class<? extends Element> type) {
    return "\"" + id + "\"";
  }

  private void take(PickleStep step) throws ReflectiveOperationException {
    switch (step.getText()) {
      case "the graph initializer of" -> {}
      case "the traversal of" -> {
        Object bound =
            MethodUtils.invokeMethod(suite, true, "applyParameters", text(step.getText()));
        gremlin = (String) MethodUtils.invokeMethod(suite, true, "applySideEffects", bound);
      }
      case "iterated to list" -> evaluate(all -> all);
      case "iterated next" -> evaluate(all -> all.get(0));
      default -> {
        try {
          invoke(step);
        } catch (InvocationTargetException e) {
          if (!(e.getCause() instanceof AssertionError)) {
            throw e;
          }
          FieldUtils.writeField(
              suite, "result", withDoubles(FieldUtils.readField(suite, "result", true)), true);
          invoke(step);
          outcome = Outcome.PASSES_AS_DOUBLES;
        }
      }
    }
  }

  private void evaluate(Function<List<Object>, Object> pick) throws IllegalAccessException {
    try {
      List<Object> results = Graphs.evaluate(snapshot, gremlin, g -> g);
      compareWithBytecode(results);
      FieldUtils.writeField(suite, "result", pick.apply(results), true);
    } catch (RuntimeException e) {
      if (e instanceof QueryFailure ours && ours.fault() == REFUSED) {
        outcome = Outcome.NOT_ALLOWED;
      }
      FieldUtils.writeField(suite, "error", e, true);
    }
  }

  /** Leaves out the one large graph, whose scenarios take most of the time. */
  private void compareWithBytecode(List<Object> results) {
    if (pickle.getSteps().get(0).getText().contains("grateful")
        || BY_CHANCE.matcher(gremlin).find()) {
      return;
    }
    try {
      for (QueryScript script : Bytecodes.scripts(gremlin)) {
        List<Object> again = Graphs.evaluate(snapshot, script, g -> g);
        if (gremlin.contains("{}")) { // A set, whose order is not defined.
          assertThat(again).as(script.text()).containsExactlyInAnyOrderElementsOf(results);
        } else {
          assertThat(again).as(script.text()).isEqualTo(results);
        }
      }
    } catch (RuntimeException | AssertionError e) {
      bytecodeFailure = (gremlin + " " + e).replaceAll("\\s+", " ");
    }
  }

  /** Returns how the traversal's answer differs when it is sent as bytecode, or null. */
  String bytecodeFailure() {
    return bytecodeFailure;
  }

  private void invoke(PickleStep step) throws ReflectiveOperationException {
    for (Map.Entry<Expression, Method> definition : DEFINITIONS.entrySet()) {
      var matched = definition.getKey().match(step.getText());
      if (matched != null) {
        List<Object> arguments = new ArrayList<>();
        matched.forEach(argument -> arguments.add(argument.getValue()));
        step.getArgument()
            .ifPresent(
                extra -> {
                  extra.getDocString().ifPresent(text -> arguments.add(text.getContent()));
                  extra
                      .getDataTable()
                      .ifPresent(
                          table ->
                              arguments.add(
                                  DataTable.create(
                                      table.getRows().stream()
                                          .map(
                                              row ->
                                                  row.getCells().stream()
                                                      .map(PickleTableCell::getValue)
                                                      .toList())
                                          .toList(),
                                      TABLES)));
                });
        definition.getValue().invoke(suite, arguments.toArray());
        return;
      }
    }
    throw new IllegalStateException("no definition of: " + step.getText());
  }

  private String text(String stepName) {
    return pickle.getSteps().stream()
        .filter(step -> step.getText().equals(stepName))
        .map(step -> step.getArgument().orElseThrow().getDocString().orElseThrow().getContent())
        .findFirst()
        .orElse("");
  }

  private static Object withDoubles(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.doubleValue();
    } else if (value instanceof Path path) {
      Path copy = MutablePath.make();
      path.forEach((object, labels) -> copy.extend(withDoubles(object), labels));
      return copy;
    } else if (value instanceof Map.Entry<?, ?> entry) {
      return Collections.singletonMap(withDoubles(entry.getKey()), withDoubles(entry.getValue()));
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, Object> copy = value instanceof Tree ? new HashMap<>() : new LinkedHashMap<>();
      map.forEach((key, item) -> copy.put(withDoubles(key), withDoubles(item)));
      return value instanceof Tree ? value : copy;
    } else if (value instanceof Collection<?> items) {
      Collection<Object> copy =
          value instanceof Set && !(value instanceof BulkSet)
              ? new LinkedHashSet<>()
              : new ArrayList<>();
      items.forEach(item -> copy.add(withDoubles(item)));
      return copy;
    }
    return value;
  }

  private static Map<Expression, Method> definitions() {
    ExpressionFactory expressions =
        new ExpressionFactory(new ParameterTypeRegistry(Locale.ENGLISH));
    Map<Expression, Method> all = new HashMap<>();
    for (Method method : StepDefinition.class.getMethods()) {
      Optional.ofNullable(method.getAnnotation(Given.class))
          .map(Given::value)
          .or(() -> Optional.ofNullable(method.getAnnotation(Then.class)).map(Then::value))
          .ifPresent(text -> all.put(expressions.createExpression(text), method));
    }
    return all;
  }

  /** One store for each graph that the scenarios ask for. */
  static final class Stores implements AutoCloseable {
    private final java.nio.file.Path folder;
    private final Map<String, Snapshot> snapshots = new HashMap<>();
    private final List<GraphStore> stores = new ArrayList<>();

    Stores(java.nio.file.Path folder) {
      this.folder = folder;
    }

    Snapshot open(String graphName, String initializer) {
      return snapshots.computeIfAbsent(
          graphName + initializer, unused -> copy(build(graphName, initializer)));
    }

    @Override
    public void close() {
      snapshots.values().forEach(Snapshot::close);
      stores.forEach(GraphStore::abort);
    }

    private static TinkerGraph build(String graphName, String initializer) {
      BaseConfiguration settings = new BaseConfiguration();
      settings.setProperty(TinkerGraph.GREMLIN_TINKERGRAPH_ALLOW_NULL_PROPERTY_VALUES, true);
      TinkerGraph graph =
          switch (graphName) {
            case "the modern graph" -> TinkerFactory.createModern();
            case "the crew graph" -> TinkerFactory.createTheCrew();
            case "the sink graph" -> TinkerFactory.createKitchenSink();
            case "the grateful graph" -> Graphs.packaged("grateful-dead.kryo");
            default -> TinkerGraph.open(settings);
          };
      if (!initializer.isEmpty()) {
        ((Traversal<?, ?>) GremlinQueryParser.parse(initializer, new GremlinAntlrToJava(graph)))
            .iterate();
      }
      return graph;
    }

    private Snapshot copy(TinkerGraph graph) {
      GraphStore store =
          GraphStore.open(
              folder.resolve("store" + stores.size()),
              Graphs.MANUAL.withIndexedProperties(Set.of("name", "age", "weight")));
      stores.add(store);
      store.write(Graphs.batch(graph));
      assertThat(store.awaitIndexes(Duration.ofMinutes(1))).isTrue();
      return store.snapshot();
    }
  }
}
