package dev.sediment.query.gremlin.internal.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A request in GraphSON: an object with {@code requestId}, {@code op}, {@code processor} and {@code
 * args}. Over HTTP it may be the arguments alone. This class reads the JSON, and {@link
 * GraphSonTypes} gives its typed values their meaning.
 */
final class GraphSonRequest extends WireRequest {
  /** A traversal inside another takes four levels of JSON. */
  private static final int DEEPEST_JSON = 2 * WireValues.DEEPEST;

  private static final int LONGEST_HEADING_TEXT = 64;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNumberLength(WireValues.MOST_DIGITS).build())
          .build();

  private final byte[] message;
  private final int start;

  GraphSonRequest(byte[] message, int start, WireFormat format) {
    super(format);
    this.message = message;
    this.start = start;
    try (JsonParser json = open()) {
      readHeading(json);
    } catch (IOException | IllegalArgumentException reportedWithTheArguments) {
      // What came before the fault has been kept.
    }
  }

  @Override
  public Map<?, ?> arguments(Meter meter) {
    String type = declaredType(message);
    if (type != null && WireFormat.named(type) == null) {
      throw new IllegalArgumentException(
          "its format " + type + " is not supported; use GraphBinary or GraphSON 3");
    }
    try (JsonParser json = open()) {
      json.nextToken();
      Object whole = read(json, meter, 0);
      if (json.nextToken() != null) {
        throw new IllegalArgumentException("it has extra content after its JSON");
      } else if (!(whole instanceof Map<?, ?> fields)) {
        throw new IllegalArgumentException("it is not a JSON object");
      } else {
        Object arguments =
            new GraphSonTypes(meter)
                .decode(fields.containsKey("args") ? fields.get("args") : whole);
        return arguments instanceof Map<?, ?> map ? map : Map.of();
      }
    } catch (IOException e) {
      String cause = e instanceof JsonProcessingException syntax ? syntax.getOriginalMessage() : "";
      throw new IllegalArgumentException(
          "it is not valid JSON: " + cause.replaceFirst("(?s) \\((for|start marker) .*", ""), e);
    }
  }

  /** Uses a factory of its own, since a factory remembers every field name that it has read. */
  private JsonParser open() throws IOException {
    return JSON.copy().createParser(message, start, message.length - start);
  }

  private void readHeading(JsonParser json) throws IOException {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      return;
    }
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String field = json.currentName();
      json.nextToken();
      switch (field) {
        case "requestId" -> id = UUID.fromString(headingText(json));
        case "op" -> operation = headingText(json);
        case "processor" -> processor = headingText(json);
        default -> json.skipChildren();
      }
    }
  }

  /** Reads a short text, which may be the {@code @value} of a typed one. */
  private static String headingText(JsonParser json) throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      return shortText(json);
    }
    String text = "";
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      boolean wanted = json.currentName().equals("@value");
      json.nextToken();
      String value = shortText(json);
      text = wanted ? value : text;
    }
    return text;
  }

  private static String shortText(JsonParser json) throws IOException {
    json.skipChildren();
    return json.currentToken() == JsonToken.VALUE_STRING
            && json.getTextLength() <= LONGEST_HEADING_TEXT
        ? json.getText()
        : "";
  }

  /** Reads the value that begins at the current token. A number with a fraction stays exact. */
  private static @Nullable Object read(JsonParser json, Meter meter, int depth) throws IOException {
    JsonToken token = json.currentToken();
    if (token == null) {
      throw new IllegalArgumentException("it is empty");
    } else if (depth > DEEPEST_JSON) {
      throw WireValues.tooDeep();
    }
    meter.charge(WireValues.VALUE_BYTES + 2L * json.getTextLength());
    return switch (token) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
          String name = json.currentName();
          meter.charge(2L * name.length());
          json.nextToken();
          fields.put(name, read(json, meter, depth + 1));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(json, meter, depth + 1));
        }
        yield items;
      }
      case VALUE_NUMBER_INT -> json.getNumberValue();
      case VALUE_NUMBER_FLOAT -> new GraphSonTypes.Fraction(json.getText());
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_NULL -> null;
      default -> json.getText();
    };
  }
}
