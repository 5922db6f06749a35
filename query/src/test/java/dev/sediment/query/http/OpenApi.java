package dev.sediment.query.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Holds answers against the API's own description. */
final class OpenApi {
  static final JsonNode DOCUMENT = load();

  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
  private static final Map<JsonNode, Schema> SCHEMAS = new ConcurrentHashMap<>();

  private OpenApi() {}

  static void check(String method, String target, Client.Answer answer) {
    String path = target.split("\\?", 2)[0];
    JsonNode responses =
        DOCUMENT
            .get("paths")
            .propertyStream()
            .filter(entry -> path.matches(entry.getKey().replace("{id}", "[^/]+")))
            .map(entry -> entry.getValue().path(method.toLowerCase(Locale.ROOT)).path("responses"))
            .findFirst()
            .orElse(DOCUMENT.path("none"));
    JsonNode response = responses.path(Integer.toString(answer.status()));
    if (response.isMissingNode() && answer.status() >= 400) {
      response = DOCUMENT.at("/components/responses/Problem");
    } else if (method.equals("HEAD") || path.startsWith("/console/")) {
      return;
    }
    assertThat(response.isObject())
        .as("%s %s describes %d", method, path, answer.status())
        .isTrue();
    if (!response.has("content")) {
      assertThat(answer.text()).isEmpty();
      return;
    }
    String type = answer.headers().get("content-type").split(";", 2)[0];
    assertThat(response.get("content").has(type)).as("%s describes %s", path, type).isTrue();
    if (type.endsWith("json")) {
      JsonNode schema = response.get("content").get(type).get("schema");
      assertThat(SCHEMAS.computeIfAbsent(schema, OpenApi::compile).validate(answer.json()))
          .isEmpty();
    }
  }

  static JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? DOCUMENT.at(node.get("$ref").asText().substring(1)) : node;
  }

  private static Schema compile(JsonNode schema) {
    ObjectNode whole = schema.deepCopy();
    whole.set("$defs", DOCUMENT.at("/components/schemas"));
    return REGISTRY.getSchema(whole.toString().replace("#/components/schemas/", "#/$defs/"));
  }

  private static JsonNode load() {
    try (InputStream in = QueryServer.class.getResourceAsStream("openapi.json")) {
      return Client.JSON.readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
