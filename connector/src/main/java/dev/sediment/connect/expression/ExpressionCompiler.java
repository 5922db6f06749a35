package dev.sediment.connect.expression;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelIssue;
import dev.cel.common.CelMutableAst;
import dev.cel.common.CelOptions;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.CelSourceLocation;
import dev.cel.common.CelValidationException;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelMutableExpr;
import dev.cel.common.navigation.CelNavigableMutableAst;
import dev.cel.common.types.CelKind;
import dev.cel.common.types.CelType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.compiler.CelCompiler;
import dev.cel.compiler.CelCompilerBuilder;
import dev.cel.compiler.CelCompilerFactory;
import dev.cel.extensions.CelExtensions;
import dev.cel.parser.CelStandardMacro;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and checks an expression with the CEL library. */
final class ExpressionCompiler {
  /**
   * The library's default parser needs ANTLR 4.13, and Gremlin's needs 4.9. Its hand-written parser
   * needs neither, so the build leaves the newer ANTLR out.
   */
  static final CelOptions OPTIONS =
      CelOptions.current()
          .enablePrattParser(true)
          .enableHeterogeneousNumericComparisons(true)
          .build();

  /** Replaces {@code null}, which the checker would refuse in {@code found ? 'text' : null}. */
  static final String UNTYPED_NULL = "@null";

  private static final Pattern BARE_NAME = Pattern.compile("\\w++(?!\\s*\\()");
  private static final CelCompiler COMPILER = compiler();

  private ExpressionCompiler() {}

  static Expression compile(String text, int offset, boolean condition) {
    CelAbstractSyntaxTree tree;
    try {
      tree = COMPILER.check(withUntypedNulls(COMPILER.parse(text).getAst())).getAst();
    } catch (CelValidationException e) {
      CelIssue first = e.getErrors().get(0);
      throw malformed(first.getSourceLocation(), offset, first.getMessage() + hint(text, first));
    }
    CelType type = tree.getResultType();
    if (condition && type.kind() != CelKind.BOOL && type.kind() != CelKind.DYN) {
      throw new IllegalArgumentException(
          "the expression must give true or false, but its type is " + type.name());
    }
    StepBuilder builder = new StepBuilder(tree.getSource(), offset);
    Step root = builder.build(tree.getExpr());
    return new Expression(text, root, builder.outline());
  }

  static IllegalArgumentException malformed(CelSourceLocation place, int offset, String cause) {
    int column = Math.max(place.getColumn(), 0) + 1;
    String where =
        place.getLine() > 1
            ? "line " + place.getLine() + ", column " + column
            : "column " + (offset + column);
    return new IllegalArgumentException(
        "the expression is malformed at " + where + ": " + cause.replace(" (in container '')", ""));
  }

  /** Explains the two most common mistakes: a field without {@code row.}, and = in place of ==. */
  private static String hint(String text, CelIssue issue) {
    CelSourceLocation place = issue.getSourceLocation();
    if (place.getLine() != 1
        || place.getColumn() < 0
        || place.getColumn() > text.codePointCount(0, text.length())) {
      return "";
    }
    String rest = text.substring(text.offsetByCodePoints(0, place.getColumn()));
    Matcher name = BARE_NAME.matcher(rest);
    if (name.lookingAt()
        && issue.getMessage().startsWith("undeclared reference to '" + name.group() + "'")) {
      return "; to read a field of the row, write row." + name.group();
    }
    return rest.startsWith("=") && !rest.startsWith("==") ? "; to compare values, write ==" : "";
  }

  private static CelAbstractSyntaxTree withUntypedNulls(CelAbstractSyntaxTree parsed) {
    CelMutableAst tree = CelMutableAst.fromCelAst(parsed);
    List<CelMutableExpr> nulls =
        CelNavigableMutableAst.fromAst(tree)
            .getRoot()
            .allNodes()
            .map(node -> node.expr())
            .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.CONSTANT)
            .filter(node -> node.constant().getKind() == CelConstant.Kind.NULL_VALUE)
            .toList();
    nulls.forEach(node -> node.setIdent(CelMutableExpr.CelMutableIdent.create(UNTYPED_NULL)));
    return CelAbstractSyntaxTree.newParsedAst(tree.toParsedAst().getExpr(), parsed.getSource());
  }

  private static CelCompiler compiler() {
    CelCompilerBuilder builder =
        CelCompilerFactory.standardCelCompilerBuilder()
            .setOptions(OPTIONS)
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addLibraries(
                CelExtensions.optional(), CelExtensions.strings(), CelExtensions.encoders(OPTIONS))
            .addFunctionDeclarations(ofAnyValue("json"), ofAnyValue("bits"))
            .addVar(UNTYPED_NULL, SimpleType.DYN);
    for (Variable variable : Variable.values()) {
      builder.addVar(variable.identifier(), type(variable));
    }
    return builder.build();
  }

  private static CelFunctionDecl ofAnyValue(String name) {
    return CelFunctionDecl.newFunctionDeclaration(
        name, CelOverloadDecl.newGlobalOverload(name, SimpleType.DYN, SimpleType.DYN));
  }

  private static CelType type(Variable variable) {
    return switch (variable) {
      case VALUE, ROW, KEY, ITEM, TIME -> SimpleType.DYN;
      case TOPIC -> SimpleType.STRING;
      case INDEX, PARTITION, OFFSET -> SimpleType.INT;
      case HEADERS -> MapType.create(SimpleType.STRING, SimpleType.STRING);
    };
  }
}
