package dev.sediment.integration.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.QueryClient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The job that each package must run: {@code view} mappings of an order that loses a line. */
final class ShrinkingOrder {
  static final String KEY = "10";

  /** The order's successive values. The second drops the pot and cancels the cups. */
  static final List<String> VALUES =
      Stream.of(
              "{'lines':[{'sku':'tea','n':2},{'sku':'pot','n':1},{'sku':'cup','n':6}]}",
              "{'lines':[{'sku':'tea','n':3},{'sku':'cup','n':0}]}")
          .map(value -> value.replace('\'', '"'))
          .toList();

  private ShrinkingOrder() {}

  static Map<String, String> mappings(String topic) {
    Map<String, String> settings = new HashMap<>();
    settings.put("mappings", "order,product,line");
    for (String name : List.of("order", "product", "line")) {
      settings.put("mappings." + name + ".topic", topic);
      settings.put("mappings." + name + ".mode", "view");
    }
    settings.put("mappings.order.type", "order");
    settings.put("mappings.order.id", "order:{key}");
    settings.put("mappings.product.each", "row.lines");
    settings.put("mappings.product.type", "product");
    settings.put("mappings.product.id", "product:{item.sku}");
    settings.put("mappings.line.each", "row.lines.filter(line, line.n > 0)");
    settings.put("mappings.line.type", "INCLUDES");
    settings.put("mappings.line.from", "order:{key}");
    settings.put("mappings.line.to", "product:{item.sku}");
    settings.put("mappings.line.properties", "item.n");
    return settings;
  }

  static void assertOnlyTheLastValueRemains(QueryClient graph) {
    assertThat(graph.cypher("MATCH (o:order)-[l:INCLUDES]->(p) RETURN o.id, l.n, p.id"))
        .hasToString("[[\"order:10\",3,\"product:tea\"]]");
    assertThat(graph.cypher("MATCH (p:product) RETURN p.id ORDER BY p.id"))
        .hasToString("[[\"product:cup\"],[\"product:tea\"]]");
  }
}
