package dev.sediment.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The scanner gives the values that Jackson's parser does, and refuses what that refuses. */
class JsonValuesTest {
  private static final List<String> SCALARS =
      List.of(
          "0",
          "-0",
          "7",
          "-7",
          "1.50",
          "1e3",
          "1E-9999999999",
          "999999999999999999",
          "9223372036854775808",
          "true",
          "false",
          "null");
  private static final List<String> TEXTS =
      List.of(
          "\"\"",
          "\"a\"",
          "\"Aa\"",
          "\"BB\"",
          "\"\\u0041a\"",
          "\"é\"",
          "\"a\\n\\\"\"",
          "\"\\ud83d\\ude00\"",
          "\"\\ud83d\"",
          "\"" + "long".repeat(20) + "\"");
  private static final byte[] SYNTAX = "{}[]:,\"\\ \n0-.eEtn\0".getBytes(UTF_8);

  @Test
  void agreesWithJacksonOnRandomAndMutatedJson() {
    long seed = Long.getLong("sediment.seed", new Random().nextLong());
    System.out.println("Random JSON from seed " + seed);
    Random random = new Random(seed);
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] json = value(random, 3).getBytes(UTF_8);
      if (random.nextBoolean()) {
        json[random.nextInt(json.length)] = SYNTAX[random.nextInt(SYNTAX.length)];
      }
      refused += assertAgrees(json) ? 0 : 1;
    }
    assertThat(refused).isBetween(5_000, 15_000);
  }

  @Test
  void agreesAtTheLimitOfNesting() {
    for (int depth = JsonSyntax.MAX_DEPTH; depth <= JsonSyntax.MAX_DEPTH + 1; depth++) {
      assertThat(assertAgrees(("[".repeat(depth) + "]".repeat(depth)).getBytes(UTF_8)))
          .isEqualTo(depth == JsonSyntax.MAX_DEPTH);
    }
  }

  /** Returns whether the JSON is accepted. */
  private static boolean assertAgrees(byte[] json) {
    Object expected;
    try {
      expected = withJackson(json);
    } catch (IllegalArgumentException refusal) {
      assertThatIllegalArgumentException()
          .as("%s", new String(json, UTF_8))
          .isThrownBy(() -> JsonValues.read(json));
      return false;
    }
    assertThat(JsonValues.read(json)).as("%s", new String(json, UTF_8)).isEqualTo(expected);
    return true;
  }

  private static String value(Random random, int depth) {
    int kind = random.nextInt(depth == 0 ? 2 : 5);
    if (kind < 2) {
      return pick(kind == 0 ? SCALARS : TEXTS, random);
    }
    return Stream.generate(
            () -> (kind == 2 ? "" : pick(TEXTS, random) + ": ") + value(random, depth - 1))
        .limit(random.nextInt(4))
        .collect(Collectors.joining(",", kind == 2 ? "[" : "{", kind == 2 ? "]" : "}"));
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Object withJackson(byte[] json) {
    byte[] utf8 = Utf8.ofRecord(json);
    try (JsonParser parser = JsonSyntax.parser(utf8)) {
      Object value = read(parser);
      JsonSyntax.expectEnd(parser, json);
      return value;
    } catch (IOException e) {
      throw JsonSyntax.explain(e, utf8);
    }
  }

  private static Object read(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      for (String name; (name = parser.nextFieldName()) != null; ) {
        parser.nextToken();
        object.put(name, read(parser));
      }
      return object.isEmpty() ? Map.of() : object;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> array = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(read(parser));
      }
      return array.isEmpty() ? List.of() : array;
    }
    return scalar(parser);
  }

  private static Object integer(JsonParser parser) throws IOException {
    boolean fits =
        parser.getTextLength() <= 18 && parser.getTextCharacters()[parser.getTextOffset()] != '-';
    return fits ? Long.valueOf(parser.getLongValue()) : new JsonNumber(parser.getText());
  }

  private static Object scalar(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT -> integer(parser);
      case VALUE_NUMBER_FLOAT -> {
        JsonSyntax.checkExponent(parser);
        yield new JsonNumber(parser.getText());
      }
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }
}
