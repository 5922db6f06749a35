package dev.sediment.query.http.internal.routes;

import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.paging.Pager;
import dev.sediment.query.http.internal.reads.Reads;
import dev.sediment.query.internal.limits.MemoryPool;
import java.util.ArrayList;
import java.util.List;

/** The routes that read the graph without a query language. */
public final class GraphRoutes {
  private GraphRoutes() {}

  public static List<Route> of(Reads reads, Pager pager, MemoryPool memory, long resultBytes) {
    List<Route> routes = new ArrayList<>(EntityRoutes.of(reads, pager));
    routes.addAll(RelationshipRoutes.of(reads, pager));
    routes.addAll(TraversalRoutes.of(reads, pager, memory, resultBytes));
    Summaries summaries = new Summaries(memory, resultBytes);
    routes.add(SchemaRoute.of(reads, summaries));
    routes.addAll(DanglingRoutes.of(reads, pager, summaries));
    return routes;
  }
}
