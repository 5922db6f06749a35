package dev.sediment.query.cypher.internal.plan;

import dev.sediment.query.cypher.internal.function.Constructs;
import dev.sediment.query.cypher.internal.function.GraphFunctions;
import dev.sediment.query.cypher.internal.match.Seek;
import dev.sediment.query.cypher.internal.tree.Ref;
import dev.sediment.query.cypher.internal.tree.Term;
import dev.sediment.query.cypher.internal.value.Comparisons;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A condition that a seek can use: a variable, its id or one of its properties must equal one of
 * several values.
 *
 * @param subject the variable, its id or its property
 * @param values a list, which does not depend on the variable
 */
record Sought(Term subject, Ref variable, Seek.By by, String key, Term values) {
  /** Returns each way to read a condition as one of this kind. */
  static List<Sought> in(Term condition) {
    if (condition instanceof Term.Compare compare && compare.sign() == Comparisons.Sign.EQUAL) {
      return Stream.concat(
              of(compare.left(), Term.call(Constructs.LIST_OF, compare.right())),
              of(compare.right(), Term.call(Constructs.LIST_OF, compare.left())))
          .toList();
    } else if (condition instanceof Term.In in) {
      return of(in.item(), in.list()).toList();
    }
    return List.of();
  }

  /** Returns the conditions of this kind that follow from an {@code OR}. */
  static List<Term> impliedBy(Term condition) {
    return (condition instanceof Term.Logic logic && logic.connective() == Term.Connective.OR)
        ? inEach(logic.parts()).stream()
            .<Term>map(sought -> new Term.In(sought.subject, sought.values))
            .toList()
        : List.of();
  }

  /** Finds what every one of some alternatives asks to be equal to something. */
  private static List<Sought> inEach(List<Term> alternatives) {
    Map<Sought, List<Term>> values = new LinkedHashMap<>();
    for (int i = 0; i < alternatives.size(); i++) {
      for (Term part : alternatives.get(i).conjuncts()) {
        for (Sought sought : part instanceof Term.Compare ? in(part) : List.<Sought>of()) {
          List<Term> known =
              values.computeIfAbsent(sought.among(Term.Constant.NULL), unused -> new ArrayList<>());
          if (known.size() == i) {
            known.add(sought.values.parts().get(0));
          }
        }
      }
    }
    return values.entrySet().stream()
        .filter(each -> each.getValue().size() == alternatives.size())
        .map(each -> each.getKey().among(new Term.Call(Constructs.LIST_OF, each.getValue())))
        .toList();
  }

  private static Stream<Sought> of(Term subject, Term values) {
    Term target = subject;
    Seek.By by = Seek.By.NODE;
    String key = "";
    if (subject instanceof Term.Property property) {
      target = property.target();
      by = Seek.By.PROPERTY;
      key = property.key();
    } else if (subject.calls(GraphFunctions.ELEMENT_ID) || subject.calls(GraphFunctions.ID)) {
      target = subject.parts().get(0);
      by = Seek.By.ID;
    }
    return target instanceof Ref variable
            && values.isRepeatable()
            && !values.reads().get(variable.slot())
        ? Stream.of(new Sought(subject, variable, by, key, values))
        : Stream.of();
  }

  private Sought among(Term newValues) {
    return new Sought(subject, variable, by, key, newValues);
  }
}
