package dev.sediment.connect.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.schemas.BadEventException;
import dev.sediment.storage.model.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;

/** Input over a limit is refused in a JVM with 96 MB, where building it would take far more. */
final class SmallHeapTest {
  private static final int FULL = Limits.RECORD_BYTES;

  @Test
  void refusesInputOverEachLimit() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(
                java, "-Xmx96m", "-XX:+UseSerialGC", "-cp", classes, getClass().getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8).lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("16 MiB"),
            line -> assertThat(line).contains("the limit is 4096"),
            line -> assertThat(line).contains("64 levels"),
            line -> assertThat(line).contains("64 levels"),
            line -> assertThat(line).contains("\"id\" must be text"),
            line -> assertThat(line).contains("16 MiB"));
  }

  public static void main(String[] args) {
    refuse(filled("{'properties':{'x':[", "{},", "{}]}}", FULL + 8));
    refuse(filled("{'type':'t','id':'", "x", "'}", FULL));
    refuse(filled("{'properties':{'x':", "[", "", FULL));
    refuse(filled("{'schema':null,'payload':", "[", "", FULL));
    refuse(filled("{'id':[", "[0],", "0]}", FULL));
    refuse(Map.of("properties", Map.of("x", Collections.nCopies(1 << 20, "x".repeat(1000)))));
  }

  private static byte[] filled(String start, String filler, String end, int size) {
    int times = (size - start.length() - end.length()) / filler.length();
    return (start.replace('\'', '"') + filler.repeat(times) + end.replace('\'', '"'))
        .getBytes(UTF_8);
  }

  private static void refuse(Object value) {
    try {
      new RecordDecoder(Map.of()).decode(new SinkRecord("t", 0, null, null, null, value, 0));
    } catch (BadEventException e) {
      System.out.println(e.getMessage());
    }
  }
}
