package dev.sediment.query.gremlin.internal.run;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.tinkerpop.gremlin.process.traversal.util.DefaultTraversalMetrics;
import org.apache.tinkerpop.gremlin.process.traversal.util.Metrics;
import org.apache.tinkerpop.gremlin.process.traversal.util.MutableMetrics;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalMetrics;

/** Presents what {@code profile()} measured, without the guards in the names of its steps. */
final class Profiles {
  private Profiles() {}

  static List<Map<String, Object>> describe(Collection<? extends Metrics> steps) {
    return steps.stream().map(Profiles::describe).toList();
  }

  private static Map<String, Object> describe(Metrics step) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("step", name(step));
    row.put("count", step.getCounts().getOrDefault(TraversalMetrics.ELEMENT_COUNT_ID, 0L));
    row.put("ms", step.getDuration(TimeUnit.MICROSECONDS) / 1000.0);
    if (!step.getNested().isEmpty()) {
      row.put("steps", describe(step.getNested()));
    }
    return row;
  }

  static TraversalMetrics copy(TraversalMetrics profile) {
    return new DefaultTraversalMetrics(
        profile.getDuration(TimeUnit.NANOSECONDS),
        profile.getMetrics().stream().map(Profiles::copy).toList());
  }

  private static MutableMetrics copy(Metrics step) {
    MutableMetrics copy = new MutableMetrics(step.getId(), name(step));
    copy.setDuration(step.getDuration(TimeUnit.NANOSECONDS), TimeUnit.NANOSECONDS);
    step.getCounts().forEach(copy::setCount);
    step.getAnnotations().forEach(copy::setAnnotation);
    step.getNested().forEach(nested -> copy.addNested(copy(nested)));
    return copy;
  }

  private static String name(Metrics step) {
    return step.getName().replaceAll("GuardStep, |, GuardStep", "");
  }
}
