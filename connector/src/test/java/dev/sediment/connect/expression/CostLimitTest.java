package dev.sediment.connect.expression;

import static dev.sediment.connect.records.Records.mapping;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.connect.records.RecordDecoder;
import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.codec.JsonNumber;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;

/** Expressions that would take hours or gigabytes end as bad records, in a heap of 256 MB. */
final class CostLimitTest {
  private static final String OVER = "over the cost limit of 10,000,000";

  private static final List<String> COSTLY =
      List.of(
          "row.list.all(a, row.list.all(b, true))",
          "row.list.all(a, row.list.all(b, true)) || true",
          "row.list.exists(a, row.list.exists(b, b.missing))",
          "row.list.exists(a, row.list.exists(b, int('x') > 0))",
          "row.list.map(a, row.list.map(b, [b]))",
          "row.list.map(a, row.list.map(b, {'a': b}))",
          "row.list.map(a, row.list.map(b, string(b)))",
          "row.list.map(a, row.list.map(b, optional.of(timestamp(b))))",
          "row.list.map(a, row.list + row.list)",
          "row.list.map(a, row.list)",
          "row.list.map(a, -1 in row.list)",
          "row.list.map(a, row.list == row.list)",
          "row.list.map(a, row.text + '€')",
          "row.list.map(a, bytes(row.text))",
          "row.list.map(a, row.text.upperAscii())",
          "row.list.map(a, row.text).join()",
          "row.list.map(a, '').join(row.text)",
          "'%s'.format([row.list.map(a, row.text)])",
          "'%s'.format([row.list.map(a, 1e308)])",
          "['€']" + ".map(s, s + s)".repeat(40),
          "[[1]]" + ".map(l, l + l)".repeat(40),
          "[1]" + ".map(l, [l, l])".repeat(40),
          "[1]" + ".map(l, {'a': l, 'b': l})".repeat(40) + ".map(l, l == l)",
          "row.text.replace('a', row.text)",
          "row.text.replace('', row.text)",
          "row.list.map(a, row.text.split(''))",
          "row.text.contains(row.text.substring(500000) + 'b')",
          "row.text.matches('(a|aa){1,500}b')",
          "row.list.map(a, 'a'.matches('(a{99}){99}' + string(a)))",
          "row.list.map(a, json('[' + row.objects + '{}]'))",
          "row.digits * row.digits",
          "bits(row.text)",
          "[dyn(1.1)]" + ".map(n, n * n)".repeat(12) + ".map(n, row.list.map(a, n * n))");

  @Test
  void eachBlowUpIsABadRecord() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(
                java, "-Xmx256m", "-XX:+UseSerialGC", "-cp", classes, getClass().getName())
            .redirectErrorStream(true)
            .start();
    List<String> lines =
        new String(child.getInputStream().readAllBytes(), UTF_8)
            .lines()
            .filter(line -> !line.startsWith("SLF4J"))
            .toList();
    assertThat(lines).hasSize(COSTLY.size() + 7);
    assertThat(lines.subList(0, COSTLY.size() + 2))
        .allSatisfy(line -> assertThat(line).endsWith(OVER));
    assertThat(lines.subList(COSTLY.size() + 2, lines.size()))
        .satisfiesExactly(
            line -> assertThat(line).contains("more than the limit of 100,000 rows"),
            line -> assertThat(line).contains("more than the limit of 100,000 rows"),
            line -> assertThat(line).contains("more than the limit of 64 MiB"),
            line -> assertThat(line).contains("16 MiB"),
            line -> assertThat(line).contains("over the limit of 4096 bytes"));
  }

  @Test
  void aRecordOfFiftyThousandRowsIsWithinTheLimits() {
    List<?> rows =
        IntStream.range(0, 50_000)
            .mapToObj(i -> Map.of("id", i, "mail", "User" + i + "@example.org", "price", 1.25))
            .toList();
    RecordDecoder decoder =
        new RecordDecoder(
            mapping(
                "type=t",
                "row=value.data.filter(r, r.id >= 0)",
                "key=row.id",
                "delete.when=value.type == 'DELETE'",
                "property.domain=row.mail.lowerAscii().split('@')[1]",
                "property.total=row.price * 3"));
    assertThat(decoder.decode(record(Map.of("type", "INSERT", "data", rows)))).hasSize(50_000);
  }

  public static void main(String[] args) {
    Map<String, Object> row =
        Map.of(
            "list", IntStream.range(0, 100_000).boxed().toList(),
            "text", "a".repeat(1 << 20),
            "objects", "{\"a\":[]},".repeat(100_000),
            "digits", new JsonNumber("7".repeat(1 << 20)));
    COSTLY.forEach(expression -> refuse(row, "property.p=" + expression));
    refuse(row, "row=value.list.map(a, {})", "property.p=size(value.text)");
    refuse(row, "row=value.list.map(a, {'t': value.text})", "from={t}", "to={none?}");
    refuse(Map.of("rows", Collections.nCopies(100_001, Map.of())), "row=value.rows");
    refuse(Collections.nCopies(100_001, Map.of()), "when=true");
    refuse(row, "row=value.list.map(a, a < 100, {'t': value.text})", "properties=t");
    refuse(row, "property.p=row.list.map(a, a < 100, row.text)");
    refuse(row, "key=row.list.map(a, a < 100, row.text)", "name={key}");
  }

  private static void refuse(Object value, String... settings) {
    List<String> all = new ArrayList<>(List.of("type=t", "id=x"));
    all.addAll(List.of(settings));
    try {
      new RecordDecoder(mapping(all.toArray(String[]::new))).decode(record(value));
      System.out.println(settings[0] + " was accepted");
    } catch (BadEventException e) {
      System.out.println(settings[0] + ": " + e.getMessage());
    }
  }

  private static SinkRecord record(Object value) {
    return new SinkRecord("t", 0, null, null, null, value, 0);
  }
}
