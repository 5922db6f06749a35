package dev.sediment.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.sediment.schemas.codec.EventContext;
import dev.sediment.schemas.codec.EventReader;
import dev.sediment.schemas.codec.JsonValues;
import dev.sediment.storage.model.Change;
import dev.sediment.storage.model.PropertyMap;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the bytes: a clean refusal, or changes that both decoders and the store agree on. */
class EventFuzzTest {
  private static final List<String> SPLINTERS =
      List.of(
          "{",
          "}",
          "[",
          "]",
          ",",
          ":",
          "'",
          "\\",
          "\\ud800",
          "\\u0000",
          "null",
          "e2147483648",
          "e-2147483647",
          "'a':1,",
          "'properties':{'a':{},'a':[]},",
          "'schema':",
          "\n",
          "~",
          "-0",
          "true",
          "0.5E+1",
          "\\n\\'",
          "ß€😀");

  static Stream<byte[]> seeds() {
    String wrapped =
        "{'schema':{'fields':[{'field':'properties','type':'map','values':{'name':"
            + "'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}}]},"
            + "'payload':{'id':1,'type':'t','properties':[[1,'AQ==']]}}";
    String array = "[" + String.join(",", Samples.VALID) + "]";
    return Stream.concat(Samples.VALID.stream(), Stream.of(wrapped, array)).map(Samples::json);
  }

  /** Replays the seeds; with JAZZER_FUZZ=1 it searches from them. */
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void guided(byte[] input) throws IOException {
    check(input == null ? new byte[0] : input);
  }

  @Test
  void mutated() throws IOException {
    long seed = Long.getLong("sediment.seed", System.nanoTime());
    System.out.println("EventFuzzTest: -Dsediment.seed=" + seed);
    Random random = new Random(seed);
    List<byte[]> seeds = seeds().toList();
    for (int run = Boolean.getBoolean("sediment.soak") ? 3_000_000 : 20_000; run > 0; run--) {
      byte[] input = seeds.get(random.nextInt(seeds.size()));
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(input.length);
        int resume = Math.min(input.length, at + random.nextInt(3));
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        edited.write(input, 0, at);
        edited.write(
            random.nextBoolean()
                ? new byte[] {(byte) random.nextInt()}
                : Samples.json(SPLINTERS.get(random.nextInt(SPLINTERS.size()))));
        edited.write(input, resume, input.length - resume);
        input = edited.toByteArray();
      }
      check(input);
    }
  }

  private static void check(byte[] input) throws IOException {
    try (EventFile file = EventFile.of(new ByteArrayInputStream(input), "fuzz")) {
      while (file.next() != null) {
        assertThat(file.line()).isPositive();
      }
    } catch (BadEventException e) {
      assertThat(e).hasMessageStartingWith("fuzz, line ");
    }
    List<Change> changes;
    try {
      changes = EventDecoder.decode(input);
    } catch (BadEventException e) {
      assertThat(e.getMessage()).doesNotContain("\n", "\r", "\0");
      return;
    }
    assertThat(EventReader.read(JsonValues.read(input), EventContext.NONE)).isEqualTo(changes);
    for (Change change : changes) {
      assertThat(EventDecoder.decode(EventJson.toEvent(change))).containsExactly(change);
      if (change instanceof Change.UpsertEntity upsert) {
        PropertyMap properties = upsert.entity().properties();
        assertThat(PropertyMap.parse(properties.toJson()).toMap()).isEqualTo(properties.toMap());
      }
    }
  }
}
