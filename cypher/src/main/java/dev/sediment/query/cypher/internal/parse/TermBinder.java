package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.function.Builtin;
import dev.sediment.query.cypher.internal.function.Calculations;
import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.function.GraphFunctions;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Comparisons;
import dev.sediment.query.cypher.internal.value.MapValue;
import dev.sediment.query.cypher.internal.value.StaticType;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.antlr.tree.ParseTree;
import dev.sediment.shaded.cypher.v5.Cypher5Lexer;
import dev.sediment.shaded.cypher.v5.Cypher5Parser;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.CaseExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression10Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression11Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression2Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression3Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression4Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression5Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression6Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression7Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression8Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.Expression9Context;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExtendedCaseAlternativeContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ExtendedCaseExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.IndexPostfixContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.LabelPostfixContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ListLiteralContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.LiteralContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.MapContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.MapProjectionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.MapProjectionElementContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NormalFormComparisonContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NullComparisonContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.NummericLiteralContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.OtherLiteralContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ParameterContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.ParenthesizedExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PatternExpressionContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PostFixContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PropertyContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.PropertyPostfixContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.RangePostfixContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.StringsLiteralContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.TypeComparisonContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.VariableContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WhenEqualsContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WhenFormContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WhenNullContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.WhenTypeContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds expressions, from the operators of lowest precedence down to the operands. */
final class TermBinder {
  /** Each operator of a chain such as {@code a + b + c} counts as a level. */
  private static final int DEEPEST = 500;

  private final Binder binder;
  private int depth;

  TermBinder(Binder binder) {
    this.binder = binder;
  }

  /** Reads an expression in which no aggregate may stand. */
  Term plain(ExpressionContext expression, Names names) {
    return withoutAggregates(expression, term(expression, names));
  }

  /** Reads the condition of a {@code WHERE}. */
  Term where(ExpressionContext expression, Names names) {
    return withoutAggregates(expression, condition(expression, names));
  }

  /**
   * Reads a boolean expression. Only in such a place may a pattern stand, as a test of whether it
   * matches.
   */
  Term condition(ParserRuleContext expression, Names names) {
    if (innermost(expression) instanceof PatternExpressionContext pattern) {
      return binder.subqueries.exists(pattern, names);
    }
    return TextFaults.require(
        expression, "A condition", StaticType.BOOLEAN, term(expression, names));
  }

  /** Reads an expression of any level of the grammar. */
  Term term(ParserRuleContext expression, Names names) {
    ParserRuleContext rule = innermost(expression);
    boolean chain =
        rule instanceof Expression2Context
            || rule instanceof Expression4Context
            || rule instanceof Expression5Context
            || rule instanceof Expression6Context
            || rule instanceof Expression9Context;
    int levels = chain ? rule.getChildCount() : 1;
    depth += levels;
    if (depth > DEEPEST) {
      throw TextFaults.refused(
          rule.getStart(),
          "An expression has more than " + DEEPEST + " levels of nested operators");
    }
    Term term = operator(rule, names);
    depth -= levels;
    return term;
  }

  /** Returns a call, once the types of its arguments allow it. */
  static Term call(ParserRuleContext at, Builtin function, List<Term> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      TextFaults.require(at, function.subject(), function.parameter(i), arguments.get(i));
    }
    return new Term.Call(function, List.copyOf(arguments));
  }

  static Term withoutAggregates(ParserRuleContext at, Term term) {
    if (term.contains(Term.Aggregate.class::isInstance)) {
      throw TextFaults.malformed(
          at, "An aggregate function is not allowed here; compute it in a WITH first");
    }
    return term;
  }

  /** Skips parentheses, and the levels of the grammar that have no operator here. */
  static ParserRuleContext innermost(ParserRuleContext expression) {
    ParserRuleContext rule = expression;
    while (true) {
      if (rule instanceof ParenthesizedExpressionContext inner) {
        rule = inner.expression();
      } else if (rule.getChildCount() == 1
          && Cypher5Parser.ruleNames[rule.getRuleIndex()].startsWith("expression")) {
        rule = (ParserRuleContext) rule.getChild(0);
      } else {
        return rule;
      }
    }
  }

  private Term operator(ParserRuleContext rule, Names names) {
    if (rule instanceof ExpressionContext or) {
      return logic(Term.Connective.OR, or.expression11(), names);
    } else if (rule instanceof Expression11Context xor) {
      return logic(Term.Connective.XOR, xor.expression10(), names);
    } else if (rule instanceof Expression10Context and) {
      return logic(Term.Connective.AND, and.expression9(), names);
    } else if (rule instanceof Expression9Context not) {
      Term term = condition(not.expression8(), names);
      for (int i = not.NOT().size(); i > 0; i--) {
        term = Term.call(Constructs.NOT, term);
      }
      return term;
    } else if (rule instanceof Expression8Context) {
      return comparisons(rule, 1, term(child(rule, 0), names), names);
    } else if (rule instanceof Expression7Context test) {
      return test(test.comparisonExpression6(), term(test.expression6(), names), names);
    } else if (rule instanceof Expression6Context
        || rule instanceof Expression5Context
        || rule instanceof Expression4Context) {
      return arithmetic(rule, names);
    } else if (rule instanceof Expression3Context signed) {
      return call(
          rule,
          signed.MINUS() != null ? Calculations.NEGATE : Calculations.UNARY_PLUS,
          List.of(term(signed.expression2(), names)));
    } else if (rule instanceof Expression2Context access) {
      Term term = term(access.expression1(), names);
      for (PostFixContext postfix : access.postFix()) {
        term = postfix(postfix, term, names);
      }
      return term;
    }
    return operand(rule, names);
  }

  private Term logic(
      Term.Connective connective, List<? extends ParserRuleContext> parts, Names names) {
    return Term.join(connective, parts.stream().map(part -> condition(part, names)).toList());
  }

  /** {@code a < b < c} means {@code a < b AND b < c}, with one evaluation of {@code b}. */
  private Term comparisons(ParserRuleContext chain, int signAt, Term left, Names names) {
    Comparisons.Sign sign = sign(chain, chain.getChild(signAt));
    Term right = term(child(chain, signAt + 1), names);
    if (signAt + 2 == chain.getChildCount()) {
      return new Term.Compare(sign, left, right);
    }
    binder.countStep(chain);
    return once(
        right,
        middle ->
            new Term.Logic(
                Term.Connective.AND,
                List.of(
                    new Term.Compare(sign, left, middle),
                    comparisons(chain, signAt + 2, middle, names))));
  }

  /** Returns a term that uses a value several times. */
  private Term once(Term value, UnaryOperator<Term> use) {
    if (value instanceof Ref
        || value instanceof Term.Constant
        || value instanceof Term.Parameter
        || (value instanceof Term.Property property && property.target() instanceof Ref)) {
      return use.apply(value);
    }
    Ref variable = binder.newVariable(null, value.type());
    return new Term.Let(variable, value, use.apply(variable));
  }

  private static Comparisons.Sign sign(ParserRuleContext at, ParseTree symbol) {
    return Arrays.stream(Comparisons.Sign.values())
        .filter(sign -> sign.toString().equals(symbol.getText()))
        .findAny()
        .orElseThrow(
            () ->
                TextFaults.malformed(
                    at, "There is no operator " + symbol.getText() + "; write <>"));
  }

  /** Reads what follows the left side of a test such as {@code IS NULL} or {@code STARTS WITH}. */
  private Term test(ParserRuleContext test, Term left, Names names) {
    if (test instanceof NullComparisonContext || test instanceof WhenNullContext) {
      Term isNull = Term.call(Constructs.IS_NULL, left);
      return test.getToken(Cypher5Lexer.NOT, 0) == null
          ? isNull
          : Term.call(Constructs.NOT, isNull);
    } else if (test instanceof TypeComparisonContext || test instanceof WhenTypeContext) {
      throw TextFaults.unsupported(test, "The type predicate IS ::");
    } else if (test instanceof NormalFormComparisonContext || test instanceof WhenFormContext) {
      throw TextFaults.unsupported(test, "IS NORMALIZED");
    }
    Term right = term(child(test, test.getChildCount() - 1), names);
    if (test instanceof WhenEqualsContext) {
      return new Term.Compare(Comparisons.Sign.EQUAL, left, right);
    }
    return switch (test.getStart().getType()) {
      case Cypher5Lexer.IN ->
          new Term.In(left, TextFaults.require(test, "The operator IN", StaticType.LIST, right));
      case Cypher5Lexer.REGEQ -> call(test, Constructs.MATCHES, List.of(left, right));
      case Cypher5Lexer.STARTS -> Term.call(Constructs.STARTS_WITH, left, right);
      case Cypher5Lexer.ENDS -> Term.call(Constructs.ENDS_WITH, left, right);
      case Cypher5Lexer.CONTAINS -> Term.call(Constructs.CONTAINS, left, right);
      default -> new Term.Compare(sign(test, test.getChild(0)), left, right);
    };
  }

  private Term arithmetic(ParserRuleContext chain, Names names) {
    Term term = term(child(chain, 0), names);
    for (int i = 1; i < chain.getChildCount(); i += 2) {
      Builtin operator =
          switch (chain.getChild(i).getText()) {
            case "+" -> Calculations.ADD;
            case "-" -> Calculations.SUBTRACT;
            case "||" -> Calculations.CONCATENATE;
            case "*" -> Calculations.MULTIPLY;
            case "/" -> Calculations.DIVIDE;
            case "%" -> Calculations.REMAINDER;
            default -> Calculations.POWER;
          };
      term = call(chain, operator, List.of(term, term(child(chain, i + 1), names)));
    }
    return term;
  }

  private Term postfix(PostFixContext postfix, Term target, Names names) {
    if (postfix instanceof PropertyPostfixContext access) {
      return property(access.property(), target);
    } else if (postfix instanceof LabelPostfixContext test) {
      return once(
          TextFaults.require(postfix, "A test of labels", StaticType.ELEMENT, target),
          element -> LabelTerms.test(test.labelExpression(), element));
    } else if (postfix instanceof IndexPostfixContext index) {
      return Term.call(Constructs.SUBSCRIPT, target, term(index.expression(), names));
    }
    RangePostfixContext range = (RangePostfixContext) postfix;
    return call(
        postfix,
        Constructs.SLICE,
        List.of(
            target,
            range.fromExp == null ? new Term.Constant(0L) : term(range.fromExp, names),
            range.toExp == null ? new Term.Constant(Long.MAX_VALUE) : term(range.toExp, names)));
  }

  private static Term property(PropertyContext property, Term target) {
    String key = Lexemes.name(property.propertyKeyName());
    if (!target.type().overlaps(Constructs.KEYED)) {
      throw TextFaults.malformed(
          property, "The property '" + key + "' cannot be read from " + target.type());
    }
    return new Term.Property(target, key);
  }

  private Term operand(ParserRuleContext rule, Names names) {
    if (rule instanceof VariableContext variable) {
      return names.get(variable);
    } else if (rule instanceof LiteralContext literal) {
      return literal(literal, names);
    } else if (rule instanceof ParameterContext parameter) {
      return binder.parameter(parameter);
    } else if (rule instanceof ListLiteralContext list) {
      return new Term.Call(
          Constructs.LIST_OF, list.expression().stream().map(item -> term(item, names)).toList());
    } else if (rule instanceof MapProjectionContext projection) {
      return mapProjection(projection, names);
    } else if (rule instanceof CaseExpressionContext choice) {
      List<Term> parts = new ArrayList<>();
      choice
          .caseAlternative()
          .forEach(
              when ->
                  parts.addAll(
                      List.of(
                          condition(when.expression(0), names), term(when.expression(1), names))));
      return withElse(parts, choice.expression(), names);
    } else if (rule instanceof ExtendedCaseExpressionContext choice) {
      return once(term(choice.expression(0), names), subject -> caseOf(subject, choice, names));
    }
    return binder.calls.read(rule, names);
  }

  private Term caseOf(Term subject, ExtendedCaseExpressionContext choice, Names names) {
    List<Term> parts = new ArrayList<>();
    for (ExtendedCaseAlternativeContext when : choice.extendedCaseAlternative()) {
      parts.add(
          Term.join(
              Term.Connective.OR,
              when.extendedWhen().stream().map(test -> test(test, subject, names)).toList()));
      parts.add(term(when.expression(), names));
    }
    return withElse(parts, choice.elseExp, names);
  }

  private Term withElse(List<Term> parts, @Nullable ExpressionContext otherwise, Names names) {
    parts.add(otherwise == null ? Term.Constant.NULL : term(otherwise, names));
    return new Term.Case(List.copyOf(parts));
  }

  private Term literal(LiteralContext literal, Names names) {
    if (literal instanceof NummericLiteralContext number) {
      return new Term.Constant(Lexemes.number(number.numberLiteral()));
    } else if (literal instanceof StringsLiteralContext string) {
      return new Term.Constant(Lexemes.string(string.stringLiteral()));
    } else if (literal instanceof OtherLiteralContext other) {
      List<Term> parts = new ArrayList<>(List.of(new Term.Constant(MapValue.EMPTY)));
      entries(other.map())
          .forEach(
              (key, value) -> parts.addAll(List.of(new Term.Constant(key), term(value, names))));
      return new Term.Call(Constructs.MAP_OF, List.copyOf(parts));
    }
    return switch (literal.getStart().getType()) {
      case Cypher5Lexer.TRUE -> Term.Constant.TRUE;
      case Cypher5Lexer.FALSE -> new Term.Constant(false);
      case Cypher5Lexer.NAN -> new Term.Constant(Double.NaN);
      case Cypher5Lexer.NULL -> Term.Constant.NULL;
      default -> new Term.Constant(Double.POSITIVE_INFINITY);
    };
  }

  /** Returns the entries of a map literal. Of two equal keys the last wins. */
  static Map<String, ExpressionContext> entries(MapContext map) {
    Map<String, ExpressionContext> entries = new LinkedHashMap<>();
    Iterator<ExpressionContext> values = map.expression().iterator();
    map.propertyKeyName().forEach(key -> entries.put(Lexemes.name(key), values.next()));
    return entries;
  }

  private Term mapProjection(MapProjectionContext projection, Names names) {
    Term source =
        TextFaults.require(
            projection,
            "A map projection",
            StaticType.ELEMENT.or(StaticType.MAP),
            names.get(projection.variable()));
    List<Term> parts = new ArrayList<>(List.of(new Term.Constant(MapValue.EMPTY)));
    for (MapProjectionElementContext element : projection.mapProjectionElement()) {
      if (element.TIMES() != null) {
        parts.set(0, Term.call(GraphFunctions.PROPERTIES, source));
      } else if (element.property() != null) {
        parts.addAll(
            List.of(
                key(element.property().propertyKeyName()), property(element.property(), source)));
      } else if (element.variable() != null) {
        parts.addAll(List.of(key(element.variable()), names.get(element.variable())));
      } else {
        parts.addAll(List.of(key(element.propertyKeyName()), term(element.expression(), names)));
      }
    }
    return new Term.Case(
        List.of(
            Term.call(Constructs.IS_NULL, source),
            Term.Constant.NULL,
            new Term.Call(Constructs.MAP_OF, List.copyOf(parts))));
  }

  private static Term key(ParserRuleContext name) {
    return new Term.Constant(Lexemes.name(name));
  }

  private static ParserRuleContext child(ParserRuleContext rule, int index) {
    return (ParserRuleContext) rule.getChild(index);
  }
}
