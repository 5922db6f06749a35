package dev.sediment.query.http.internal.routes;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.cypher.CypherJson;
import dev.sediment.query.cypher.internal.run.RunningQuery;
import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.internal.limits.MemoryPool;
import java.io.IOException;
import java.util.List;

/** {@code POST /v1/cypher}. */
public final class CypherRoute {
  private CypherRoute() {}

  public static Route of(QueryLanguage cypher) {
    return cypher.route(
        (request, graph, call, answer) -> {
          try (MemoryPool.Share memory = cypher.engineMemory().newShare()) {
            RunningQuery query =
                RunningQuery.begin(graph, request.text(), request.values(), memory);
            answer.write(json -> write(query, json));
          }
        });
  }

  private static void write(RunningQuery query, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeFieldName("columns");
    CypherJson.write(json, query.columns());
    json.writeArrayFieldStart("rows");
    for (List<?> row; (row = query.next()) != null; ) {
      CypherJson.write(json, row);
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
