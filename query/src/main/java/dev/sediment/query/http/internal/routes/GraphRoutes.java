package dev.sediment.query.http.internal.routes;

import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.paging.Pager;
import dev.sediment.query.http.internal.reads.Reads;
import java.util.ArrayList;
import java.util.List;

/** The routes that read the graph without a query language. */
public final class GraphRoutes {
  private GraphRoutes() {}

  public static List<Route> of(QueryLanguage.Shared shared, Pager pager) {
    Reads reads = shared.reads();
    List<Route> routes = new ArrayList<>(EntityRoutes.of(reads, pager));
    routes.addAll(RelationshipRoutes.of(reads, pager));
    routes.addAll(TraversalRoutes.of(reads, pager, shared.memory(), shared.resultBytes()));
    Summaries summaries = new Summaries(shared);
    routes.add(SchemaRoute.of(reads, summaries));
    routes.addAll(DanglingRoutes.of(reads, pager, summaries));
    return routes;
  }
}
