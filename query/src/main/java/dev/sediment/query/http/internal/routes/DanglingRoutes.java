package dev.sediment.query.http.internal.routes;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.paging.Item;
import dev.sediment.query.http.internal.paging.Listing;
import dev.sediment.query.http.internal.paging.Pager;
import dev.sediment.query.http.internal.reads.Reads;
import dev.sediment.storage.model.DanglingRelationship;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/** The routes about relationships that are hidden because an end is missing. */
final class DanglingRoutes {
  private DanglingRoutes() {}

  static List<Route> of(Reads reads, Pager pager, Summaries summaries) {
    return List.of(
        pager.route("/v1/dangling", DanglingRoutes::list).taking("type"),
        Route.read("/v1/dangling/count", call -> count(call, reads, summaries)).taking("type"));
  }

  private static Listing list(ApiCall call) {
    Set<String> types = call.parameters().all("type");
    return (graph, memory) -> graph.dangling(types).map(Item::of);
  }

  private static Reply count(ApiCall call, Reads reads, Summaries summaries) {
    Set<String> types = call.parameters().all("type");
    return reads.query(
        call,
        shared ->
            summaries.answer(
                call,
                "the dangling relationships have too many types, so select some with the parameter 'type'",
                memory -> {
                  Tally tally = new Tally(memory);
                  shared.snapshot().dangling(types).forEach(tally::add);
                  return tally::writeTo;
                }));
  }

  /** Counts them by type. */
  private static final class Tally {
    /** The heap for one type, besides its characters. */
    private static final int TYPE_BYTES = 128;

    private static final class OfType {
      long count;
      long missingFrom;
      long missingTo;
    }

    private final Map<String, OfType> byType = new TreeMap<>();
    private final LongConsumer memory;
    private long held;
    private long count;

    Tally(LongConsumer memory) {
      this.memory = memory;
    }

    void add(DanglingRelationship relationship) {
      OfType ofType = byType.computeIfAbsent(relationship.type(), this::newType);
      count++;
      ofType.count++;
      ofType.missingFrom += relationship.from() == null ? 1 : 0;
      ofType.missingTo += relationship.to() == null ? 1 : 0;
    }

    void writeTo(JsonGenerator json) throws IOException {
      json.writeStartObject();
      json.writeNumberField("count", count);
      json.writeArrayFieldStart("types");
      for (Map.Entry<String, OfType> each : byType.entrySet()) {
        json.writeStartObject();
        json.writeStringField("type", each.getKey());
        json.writeNumberField("count", each.getValue().count);
        json.writeNumberField("missing_from", each.getValue().missingFrom);
        json.writeNumberField("missing_to", each.getValue().missingTo);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    }

    private OfType newType(String type) {
      held += TYPE_BYTES + 2L * type.length();
      memory.accept(held);
      return new OfType();
    }
  }
}
