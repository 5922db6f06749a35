package dev.sediment.query.http;

import dev.sediment.storage.GraphStore;
import dev.sediment.storage.Snapshot;
import dev.sediment.storage.model.CompactionResult;
import dev.sediment.storage.model.Counts;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The routes about the store itself: its statistics, its health and its maintenance. */
final class StoreRoutes {
  private final GraphStore store;
  private final ServerHooks hooks;

  private StoreRoutes(GraphStore store, ServerHooks hooks) {
    this.store = store;
    this.hooks = hooks;
  }

  static List<Route> of(
      GraphStore store, ServerHooks hooks, Reads reads, Admission admission, Guard guard) {
    StoreRoutes routes = new StoreRoutes(store, hooks);
    return List.of(
        Route.read("/v1/stats", call -> routes.stats(call, reads)).taking("counts"),
        Route.guarded(
            "POST", "/v1/admin/flush", call -> admission.waiting(() -> routes.flush(call))),
        Route.guarded(
            "POST", "/v1/admin/compact", call -> admission.waiting(() -> routes.compact(call))),
        Route.open("/health", call -> routes.health(call, guard)));
  }

  private Reply stats(Call call, Reads reads) {
    if (call.parameters().choice("counts", "true", "false").equals("false")) {
      return reads.lookup(call, lease -> stats(call, lease.snapshot(), null));
    }
    return reads.count(call, lease -> stats(call, lease.snapshot(), lease.snapshot().counts()));
  }

  private Reply stats(Call call, Snapshot graph, @Nullable Counts counts) {
    return call.json(
        json -> {
          json.writeStartObject();
          if (counts != null) {
            json.writeNumberField("entities", counts.entities());
            json.writeNumberField("relationships", counts.relationships());
            json.writeNumberField("dangling", counts.dangling());
          }
          StatsJson.writePositions(json, "positions", graph.positions());
          StatsJson.writePositions(json, "durable_positions", graph.durablePositions());
          StatsJson.writeByPartition(json, "lag", hooks.lag(), lag -> lag);
          Optional<String> reason = notReadyReason();
          json.writeBooleanField("ready", reason.isEmpty());
          if (reason.isPresent()) {
            json.writeStringField("not_ready_reason", reason.get());
          }
          json.writeFieldName("storage");
          StatsJson.writeStorage(json, store);
          json.writeEndObject();
        });
  }

  private Reply flush(Call call) {
    requireWriter("flush");
    store.flush();
    return call.json(
        json -> {
          json.writeStartObject();
          StatsJson.writePositions(json, "durable_positions", store.durablePositions());
          json.writeEndObject();
        });
  }

  private Reply compact(Call call) {
    requireWriter("compact");
    CompactionResult result = store.compact();
    return call.json(json -> StatsJson.writeCompaction(json, result));
  }

  private Reply health(Call call, Guard guard) {
    Optional<String> reason = notReadyReason();
    if (reason.isPresent()) {
      // The reason can name topics and folders, and this route needs no token.
      throw new Problem(
          Problem.Code.NOT_READY,
          guard.trusts(call.request()) ? reason.get() : "Not ready; send the token to learn why");
    }
    return call.json(
        json -> {
          json.writeStartObject();
          json.writeBooleanField("ready", true);
          json.writeEndObject();
        });
  }

  private Optional<String> notReadyReason() {
    return store.failure().map(Throwable::getMessage).or(hooks::notReadyReason);
  }

  private void requireWriter(String action) {
    if (store.readOnly()) {
      throw new Problem(
          Problem.Code.READ_ONLY,
          "This server is read-only: it follows a store that another process writes. Ask that"
              + " process to "
              + action);
    }
  }
}
