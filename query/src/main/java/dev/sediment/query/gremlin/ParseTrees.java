package dev.sediment.query.gremlin;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;

/** Finds things in a parse tree. */
final class ParseTrees {
  private ParseTrees() {}

  /** Returns the nodes of a type, at or below this one. */
  static <N> List<N> find(ParserRuleContext root, Class<N> type) {
    List<N> found = new ArrayList<>();
    Deque<ParserRuleContext> waiting = new ArrayDeque<>(List.of(root));
    while (!waiting.isEmpty()) {
      ParserRuleContext node = waiting.remove();
      if (type.isInstance(node)) {
        found.add(type.cast(node));
      }
      waiting.addAll(node.getRuleContexts(ParserRuleContext.class));
    }
    return found;
  }

  static boolean isInside(ParserRuleContext node, Class<?> type) {
    ParserRuleContext parent = node.getParent();
    return parent != null && (type.isInstance(parent) || isInside(parent, type));
  }
}
