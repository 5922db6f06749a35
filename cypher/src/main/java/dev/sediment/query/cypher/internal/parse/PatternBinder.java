package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.tree.Binding;
import dev.sediment.query.cypher.internal.tree.Clause;
import dev.sediment.query.cypher.internal.tree.Link;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Comparisons;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.antlr.Token;
import dev.sediment.shaded.antlr.tree.ParseTree;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NodePatternContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ParenthesizedPathContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PathLengthContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PatternContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PropertiesContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.QuantifierContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.RelationshipPatternContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ShortestPathPatternContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.VariableContext;
import dev.sediment.storage.model.Direction;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the patterns of one {@code MATCH}. It first defines all their variables, and then reads
 * their labels and properties, which all become conditions.
 */
final class PatternBinder {
  /** The planner's work grows with the cube of this. */
  private static final int MOST_LINKS = 100;

  private final Binder binder;
  private final Names names;
  private final boolean optional;
  private final int group;
  private final List<Ref> nodes = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private final List<Binding> paths = new ArrayList<>();
  private final Set<Ref> edgesSeen = new HashSet<>();
  private final Set<Term> conditions = new LinkedHashSet<>();
  private final List<Runnable> onceAllAreDefined = new ArrayList<>();

  PatternBinder(Binder binder, Names names, ParserRuleContext at, boolean optional) {
    this.binder = binder;
    this.names = names;
    this.optional = optional;
    group = binder.countStep(at);
  }

  static Link.Paths pathsOf(ShortestPathPatternContext search) {
    return search.SHORTEST_PATH() != null ? Link.Paths.ONE_SHORTEST : Link.Paths.ALL_SHORTEST;
  }

  void add(PatternContext pattern) {
    TextFaults.refuseAny(
        pattern.selector(), "A path selector such as SHORTEST or ANY, unlike shortestPath(),");
    ShortestPathPatternContext search = pattern.anonymousPattern().shortestPathPattern();
    if (search == null) {
      add(pattern.anonymousPattern().patternElement(), pattern.variable(), Link.Paths.ALL);
    } else {
      add(search.patternElement(), pattern.variable(), pathsOf(search));
    }
  }

  /** Adds a chain of nodes and relationships, and returns the term for its path. */
  Term add(ParserRuleContext chain, @Nullable VariableContext name, Link.Paths wanted) {
    TextFaults.refuseAny(
        chain.getRuleContext(ParenthesizedPathContext.class, 0), "A path pattern in parentheses");
    List<NodePatternContext> ends = chain.getRuleContexts(NodePatternContext.class);
    List<RelationshipPatternContext> arrows =
        chain.getRuleContexts(RelationshipPatternContext.class);
    if (ends.size() != arrows.size() + 1) {
      throw TextFaults.malformed(
          chain, "Two nodes of a pattern need a relationship or a comma between them");
    } else if (wanted != Link.Paths.ALL && arrows.size() != 1) {
      throw TextFaults.malformed(
          chain, "The pattern of a shortest path must have one relationship");
    }
    Ref left = node(ends.get(0));
    List<Term> parts = new ArrayList<>(List.of(left));
    for (int i = 0; i < arrows.size(); i++) {
      Ref right = node(ends.get(i + 1));
      parts.add(link(arrows.get(i), left, right, wanted));
      left = right;
    }
    Term path = new Term.Call(Constructs.PATH_OF, List.copyOf(parts));
    if (name != null) {
      Ref variable = binder.newVariable(Lexemes.name(name), StaticType.PATH);
      names.declare(name, variable.name(), variable);
      paths.add(new Binding(variable, path));
    }
    return path;
  }

  /** Returns the clauses that match the patterns. */
  List<Clause> finish(@Nullable ExpressionContext where) {
    onceAllAreDefined.forEach(Runnable::run);
    if (where != null) {
      conditions.addAll(binder.terms.where(where, names).conjuncts());
    }
    Clause.Match match =
        PathConditions.apply(new Clause.Match(nodes, links, List.copyOf(conditions)), paths);
    Clause.Compute named = new Clause.Compute(List.copyOf(paths));
    if (!optional) {
      return List.of(match, named);
    }
    return List.of(
        new Clause.Apply(
            List.of(List.of(match, named)),
            Stream.concat(match.sets().stream(), named.sets().stream()).toList(),
            true));
  }

  private Ref node(NodePatternContext pattern) {
    binder.countStep(pattern);
    Ref known = known(pattern.variable(), StaticType.NODE);
    Ref node = known != null ? known : define(pattern.variable(), StaticType.NODE);
    if (known == null) {
      nodes.add(node);
    } else if (!node.matched() && !nodes.contains(node)) {
      conditions.add(Term.call(Constructs.IS_NODE, node));
    }
    onceAllAreDefined.add(
        () -> {
          if (pattern.labelExpression() != null) {
            conditions.addAll(LabelTerms.test(pattern.labelExpression(), node).conjuncts());
          }
          conditions.addAll(tests(node, pattern.properties(), pattern.expression(), names));
        });
    return node;
  }

  private Ref link(RelationshipPatternContext pattern, Ref left, Ref right, Link.Paths wanted) {
    binder.countStep(pattern);
    if (links.size() == MOST_LINKS) {
      throw TextFaults.refused(
          pattern.getStart(), "One MATCH has more than " + MOST_LINKS + " relationships");
    }
    Link.Repeat repeat = repeat(pattern, wanted);
    if (wanted != Link.Paths.ALL && pattern.pathLength() == null) {
      TextFaults.refuseAny(
          pattern.variable(), "A variable on a shortest path's relationship of fixed length");
    }
    StaticType type = repeat != null ? StaticType.EDGE.list() : StaticType.EDGE;
    Ref known = known(pattern.variable(), type);
    Ref edge = define(known == null ? pattern.variable() : null, type);
    if (!edgesSeen.add(known != null ? known : edge)) {
      throw TextFaults.malformed(
          pattern,
          "One MATCH cannot use the relationship " + pattern.variable().getText() + " twice");
    } else if (known != null) {
      conditions.add(new Term.Compare(Comparisons.Sign.EQUAL, edge, known));
    }

    Ref each = repeat == null ? edge : binder.newVariable(null, StaticType.EDGE);
    Term typeTest =
        pattern.labelExpression() == null
            ? Term.Constant.TRUE
            : LabelTerms.test(pattern.labelExpression(), each);
    Set<String> types = typeTest.labelsOf(each);
    if (typeTest.conjuncts().stream().filter(Term.HasLabel.class::isInstance).count() > 1) {
      throw TextFaults.malformed(pattern, "A relationship has one type; write :A|B for either");
    }
    Direction direction =
        (pattern.leftArrow() == null) == (pattern.rightArrow() == null)
            ? Direction.BOTH
            : pattern.rightArrow() != null ? Direction.OUT : Direction.IN;
    links.add(new Link(edge, left, right, direction, types, repeat, group));
    onceAllAreDefined.add(
        () -> {
          Names inside =
              repeat == null || pattern.variable() == null
                  ? names
                  : names.with(Map.of(Lexemes.name(pattern.variable()), each));
          List<Term> tests = tests(each, pattern.properties(), pattern.expression(), inside);
          if (types.isEmpty() && !typeTest.equals(Term.Constant.TRUE)) {
            tests.add(typeTest);
          }
          tests.forEach(
              test ->
                  conditions.add(
                      repeat == null
                          ? test
                          : new Term.Quantified(Term.Quantifier.ALL, each, edge, test)));
        });
    return edge;
  }

  private Link.@Nullable Repeat repeat(RelationshipPatternContext pattern, Link.Paths wanted) {
    PathLengthContext stars = pattern.pathLength();
    List<ParseTree> siblings = pattern.getParent().children;
    long fewest = 1;
    long most = 1;
    if (siblings.get(siblings.indexOf(pattern) + 1) instanceof QuantifierContext quantifier) {
      if (stars != null || wanted != Link.Paths.ALL) {
        throw TextFaults.malformed(
            quantifier,
            "A quantifier cannot follow a variable length or be used in a shortest path");
      }
      Token exact =
          quantifier.COMMA() == null && quantifier.LCURLY() != null
              ? quantifier.UNSIGNED_DECIMAL_INTEGER(0).getSymbol()
              : null;
      fewest =
          bound(
              quantifier,
              exact != null ? exact : quantifier.from,
              quantifier.PLUS() != null ? 1 : 0);
      most = bound(quantifier, exact != null ? exact : quantifier.to, Long.MAX_VALUE);
    } else if (stars != null) {
      fewest = bound(stars, stars.single != null ? stars.single : stars.from, 1);
      most = bound(stars, stars.single != null ? stars.single : stars.to, Long.MAX_VALUE);
    } else if (wanted == Link.Paths.ALL) {
      return null;
    }
    if (wanted != Link.Paths.ALL && fewest > 1) {
      throw TextFaults.unsupported(pattern, "A shortest path with a minimum length above 1");
    }
    return new Link.Repeat(
        fewest,
        most,
        wanted,
        binder.newVariable(null, StaticType.EDGE),
        binder.newVariable(null, StaticType.NODE),
        List.of());
  }

  private static long bound(ParserRuleContext at, @Nullable Token number, long absent) {
    return number == null ? absent : Lexemes.integer(at, "", number.getText());
  }

  private List<Term> tests(
      Ref element,
      @Nullable PropertiesContext properties,
      @Nullable ExpressionContext where,
      Names visible) {
    List<Term> tests = new ArrayList<>();
    if (properties != null) {
      if (properties.map() == null) {
        throw TextFaults.malformed(
            properties,
            "A parameter cannot replace the whole property map of a pattern; write {key: $value}");
      }
      TermBinder.entries(properties.map())
          .forEach(
              (key, value) ->
                  tests.add(
                      new Term.Compare(
                          Comparisons.Sign.EQUAL,
                          new Term.Property(element, key),
                          binder.terms.plain(value, visible))));
    }
    if (where != null) {
      tests.addAll(binder.terms.where(where, visible).conjuncts());
    }
    return tests;
  }

  private @Nullable Ref known(@Nullable VariableContext name, StaticType type) {
    Ref known = name == null ? null : names.find(Lexemes.name(name));
    if (name != null && known != null && !known.type().overlaps(type)) {
      throw TextFaults.malformed(
          name,
          "The variable "
              + name.getText()
              + " is "
              + known.type()
              + ", but the pattern uses it as "
              + type);
    }
    return known;
  }

  private Ref define(@Nullable VariableContext name, StaticType type) {
    Ref variable =
        binder.newVariable(
            name == null ? null : Lexemes.name(name),
            type,
            !optional && type.overlaps(StaticType.ELEMENT));
    if (name != null) {
      names.declare(name, variable.name(), variable);
    }
    return variable;
  }
}
