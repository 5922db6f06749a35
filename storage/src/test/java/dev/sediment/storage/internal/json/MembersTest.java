package dev.sediment.storage.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.storage.internal.json.Members.Member;
import dev.sediment.storage.testing.Seeds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the splitter against Jackson, on JSON that is spelled as awkwardly as it may be. */
class MembersTest {
  private static final List<String> PIECES =
      List.of(
          "a", "l", "null", "é", "😀", "\\u0061", "\\ud800", "\\\"", "\\\\", "{", "}", "]", ",",
          ":", " ");
  private static final List<String> SCALARS =
      List.of("null", "true", "false", "-0", "1.50E+3", "7");
  private static final List<String> BLANKS = List.of("", "", " ", "\r\n\t");

  @Test
  void membersAreThoseThatAParserFinds() {
    Seeds.run(
        "members", 2_000, 200_000, seed -> check(object(new Random(seed), 0).getBytes(UTF_8)));
  }

  private static void check(byte[] json) {
    Map<String, Object> parsed = Json.readVerbatim(json);
    Map<String, Member> members = new LinkedHashMap<>();
    Members.split(json).forEach(member -> members.put(member.name(), member));

    assertThat(members.keySet()).containsExactlyElementsOf(parsed.keySet());
    members.forEach(
        (name, member) -> assertThat(member.isNull()).isEqualTo(parsed.get(name) == null));
    assertThat(Json.readVerbatim(Members.join(members.values()))).isEqualTo(parsed);
  }

  private static String object(Random random, int depth) {
    return pad(
        random, "{" + some(random, () -> text(random) + ":" + value(random, depth + 1)) + "}");
  }

  private static String value(Random random, int depth) {
    return switch (random.nextInt(depth < 3 ? 4 : 2)) {
      case 0 -> pad(random, pick(random, SCALARS));
      case 1 -> text(random);
      case 2 -> object(random, depth);
      default -> pad(random, "[" + some(random, () -> value(random, depth + 1)) + "]");
    };
  }

  private static String text(Random random) {
    return pad(
        random,
        Stream.generate(() -> pick(random, PIECES))
            .limit(random.nextInt(3))
            .collect(Collectors.joining("", "\"", "\"")));
  }

  private static String some(Random random, Supplier<String> item) {
    return pad(
        random, Stream.generate(item).limit(random.nextInt(5)).collect(Collectors.joining(",")));
  }

  private static String pad(Random random, String token) {
    return pick(random, BLANKS) + token + pick(random, BLANKS);
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
