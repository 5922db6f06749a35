package dev.sediment.query.http.internal.routes;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sediment.query.http.internal.exchange.ApiCall;
import dev.sediment.query.http.internal.exchange.Reply;
import dev.sediment.query.http.internal.exchange.Route;
import dev.sediment.query.http.internal.reads.Reads;
import dev.sediment.storage.model.GraphSchema;
import dev.sediment.storage.model.GraphSchema.EntityType;
import dev.sediment.storage.model.GraphSchema.JsonType;
import dev.sediment.storage.model.GraphSchema.RelationshipType;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** {@code GET /v1/schema}. */
final class SchemaRoute {
  private SchemaRoute() {}

  static Route of(Reads reads, Summaries summaries) {
    return Route.read("/v1/schema", call -> answer(call, reads, summaries)).taking("properties");
  }

  private static Reply answer(ApiCall call, Reads reads, Summaries summaries) {
    boolean withProperties = call.parameters().choice("properties", "true", "false").equals("true");
    String advice =
        withProperties
            ? "the graph has too many types or property names, and properties=false leaves out the"
                + " names"
            : "the graph has too many types";
    return reads.query(
        call,
        shared ->
            summaries.answer(
                call,
                advice,
                memory -> {
                  GraphSchema schema = shared.snapshot().schema(withProperties, memory);
                  return json -> write(json, schema, withProperties);
                }));
  }

  private static void write(JsonGenerator json, GraphSchema schema, boolean withProperties)
      throws IOException {
    json.writeStartObject();
    json.writeArrayFieldStart("entities");
    for (EntityType each : schema.entities()) {
      json.writeStartObject();
      json.writeStringField("type", each.type());
      json.writeNumberField("count", each.count());
      if (withProperties) {
        write(json, each.properties());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("relationships");
    for (RelationshipType each : schema.relationships()) {
      json.writeStartObject();
      json.writeStringField("type", each.type());
      json.writeStringField("from", each.from());
      json.writeStringField("to", each.to());
      json.writeNumberField("count", each.count());
      if (withProperties) {
        write(json, each.properties());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void write(JsonGenerator json, Map<String, Set<JsonType>> properties)
      throws IOException {
    json.writeObjectFieldStart("properties");
    for (Map.Entry<String, Set<JsonType>> property : properties.entrySet()) {
      json.writeArrayFieldStart(property.getKey());
      for (JsonType type : property.getValue()) {
        json.writeString(type.name().toLowerCase(Locale.ROOT));
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }
}
