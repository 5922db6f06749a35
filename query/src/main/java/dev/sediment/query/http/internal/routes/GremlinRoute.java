package dev.sediment.query.http.internal.routes;

import dev.sediment.query.gremlin.internal.parse.QueryScript;
import dev.sediment.query.gremlin.internal.run.GremlinEngine;
import dev.sediment.query.gremlin.internal.run.ResultCursor;
import dev.sediment.query.http.internal.exchange.Body;
import dev.sediment.query.http.internal.exchange.Route;

/** {@code POST /v1/gremlin}. */
public final class GremlinRoute {
  private GremlinRoute() {}

  public static Route of(QueryLanguage gremlin) {
    GremlinEngine engine = new GremlinEngine(gremlin.engineMemory());
    return gremlin.route(
        (request, graph, call, answer) ->
            engine.run(
                graph,
                QueryScript.of(request.text(), request.values()),
                call.deadline(),
                results -> write(results, answer)));
  }

  private static void write(ResultCursor results, Body answer) {
    answer.write("{\"items\":[");
    for (String separator = ""; results.advance(); separator = ",") {
      answer.write(separator);
      results.writeJson(answer);
    }
    answer.write("]}");
  }
}
