package dev.sediment.query.cypher.internal.parse;

import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.shaded.antlr.ParserRuleContext;
import dev.sediment.shaded.cypher.v5.Cypher5Parser.VariableContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The variables that are in scope at one point in a query. */
final class Names {
  private final @Nullable Names outer;
  private final Map<String, Ref> own = new LinkedHashMap<>();

  /** Starts with no variables of its own. Those of the outer scope outlast any {@code WITH}. */
  Names(@Nullable Names outer) {
    this.outer = outer;
  }

  @Nullable Ref find(String name) {
    Ref variable = own.get(name);
    return variable != null || outer == null ? variable : outer.find(name);
  }

  Ref get(VariableContext name) {
    Ref variable = find(Lexemes.name(name));
    if (variable == null) {
      throw TextFaults.malformed(name, "The variable " + name.getText() + " is not defined");
    }
    return variable;
  }

  /** Adds a variable whose name must be new. */
  void declare(ParserRuleContext at, String name, Ref variable) {
    if (find(name) != null) {
      throw TextFaults.malformed(at, "The variable " + name + " is already defined");
    }
    own.put(name, variable);
  }

  /** Returns an inner scope with these variables, which hide others of their names. */
  Names with(Map<String, Ref> variables) {
    Names inner = new Names(this);
    inner.own.putAll(variables);
    return inner;
  }

  /** Leaves it with just these variables of its own. */
  void replaceOwn(Map<String, Ref> variables) {
    own.clear();
    own.putAll(variables);
  }

  Map<String, Ref> own() {
    return Collections.unmodifiableMap(own);
  }

  Map<String, Ref> all() {
    Map<String, Ref> all = outer == null ? new LinkedHashMap<>() : outer.all();
    all.putAll(own);
    return all;
  }
}
