package dev.sediment.connect.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.sediment.schemas.codec.Messages;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Set;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.kafka.connect.errors.DataException;

/** The calls of Confluent's REST API that a converter needs. */
final class Registry {
  private final RegistryHttp http;

  record Registered(int id, Schema schema) {}

  Registry(RegistryHttp http) {
    this.http = http;
  }

  Schema byId(int id) {
    try {
      return parse(http.call("/schemas/ids/" + id, null, "schema"));
    } catch (DataException e) {
      throw new DataException("schema id " + id + " is unknown or unusable: " + Messages.of(e), e);
    }
  }

  Registered latest(String subject) {
    JsonNode version = http.call(path(subject) + "/versions/latest", null, "id");
    return new Registered(version.path("id").asInt(), parse(version));
  }

  /** Adds the schema to the subject, unless it is there. The query is empty or begins with ?. */
  Registered register(String subject, Schema schema, String query) {
    return post(path(subject) + "/versions" + query, schema);
  }

  /** Finds the schema in the subject. */
  Registered lookUp(String subject, Schema schema, String query) {
    return post(path(subject) + query, schema);
  }

  private Registered post(String path, Schema schema) {
    JsonNode body = JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
    return new Registered(http.call(path, body, "id").path("id").asInt(), schema);
  }

  /** What a registry has accepted and producers have used must be readable, so this is lenient. */
  private Schema parse(JsonNode entry) {
    Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION);
    return parse(entry, parser.setValidateDefaults(false), new HashSet<>());
  }

  private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> fetched) {
    String type = entry.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new DataException("its type is " + Messages.quote(type) + ", not AVRO");
    }
    for (JsonNode reference : entry.path("references")) {
      int version = reference.path("version").asInt();
      String path =
          path(reference.path("subject").asText())
              + "/versions/"
              + (version < 0 ? "latest" : version + "?deleted=true");
      if (fetched.add(path)) {
        parse(http.call(path, null, "schema"), parser, fetched);
      }
    }
    return parser.parse(entry.path("schema").asText());
  }

  private static String path(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
  }
}
