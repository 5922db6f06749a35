package dev.sediment.query.cypher.internal.run;

import dev.sediment.query.cypher.internal.eval.Execution;
import dev.sediment.query.cypher.internal.eval.Operator;
import dev.sediment.query.cypher.internal.eval.Pipeline;
import dev.sediment.query.cypher.internal.eval.Plan;
import dev.sediment.query.cypher.internal.tree.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code EXPLAIN} and {@code PROFILE}: one row for each operator, in the order in
 * which they process rows.
 */
final class PlanTable {
  private static final String INDENT = "| ";

  private final List<List<@Nullable Object>> rows = new ArrayList<>();
  private final @Nullable Execution counted;

  private PlanTable(@Nullable Execution counted) {
    this.counted = counted;
  }

  static List<String> columns(Statement.Purpose purpose) {
    return purpose == Statement.Purpose.PROFILE
        ? List.of("operator", "details", "estimatedRows", "rows")
        : List.of("operator", "details", "estimatedRows");
  }

  /** Returns the table, with the counts of a finished run if there is one. */
  static List<List<@Nullable Object>> rows(Plan plan, @Nullable Execution counted) {
    PlanTable table = new PlanTable(counted);
    table.add(plan.main(), "");
    plan.subqueries()
        .forEach(
            (number, pipeline) -> {
              table.addRow("Subquery", "subquery " + number, null, null);
              table.add(pipeline, INDENT);
            });
    return table.rows;
  }

  private void add(Pipeline pipeline, String indent) {
    for (Pipeline.Stage stage : pipeline.stages()) {
      Operator operator = stage.operator();
      addRow(
          indent + operator.name(),
          operator.details(),
          (long) Math.ceil(stage.rows()),
          counted == null ? null : counted.rowsOf(operator));
      for (int i = 0; i < operator.branches().size(); i++) {
        if (operator.branches().size() > 1) {
          addRow(indent + INDENT + "Branch", String.valueOf(i + 1), null, null);
        }
        add(operator.branches().get(i), indent + INDENT);
      }
    }
  }

  private void addRow(
      String operator, String details, @Nullable Long estimate, @Nullable Long count) {
    List<@Nullable Object> row = Arrays.asList(operator, details, estimate, count);
    rows.add(Collections.unmodifiableList(row.subList(0, counted == null ? 3 : 4)));
  }
}
