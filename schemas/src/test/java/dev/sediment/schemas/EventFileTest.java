package dev.sediment.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.storage.model.Change;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventFileTest {
  private static final String A = "{'id':'a😀','type':'t','name':'} ] \\\\'}";
  private static final String B = "{'from':'é','type':'T','to':'b'}";
  private static final List<Change> BOTH = List.of(Samples.one(A), Samples.one(B));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s\n%s",
        "\n\n%s\r\n \t\r\n%s\r\n\r\n",
        "%s\r%s\r",
        "%s%s",
        "[%s,%s]",
        "[\n  %s ,\n  %s\n]\n",
        "[%s]\n[]\n[%s]\n",
        "\uFEFF%s\n\uFEFF%s\n"
      })
  void readsAnyLayoutInAnyEncodingZippedOrNot(String layout) throws IOException {
    for (String pretty : List.of(",", ",\n    ")) {
      String text = layout.formatted(A.replace(",", pretty), B).replace('\'', '"');
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
        byte[] bytes = text.getBytes(Charset.forName(charset));
        assertThat(read(bytes)).as(charset).isEqualTo(BOTH);
        assertThat(read(gzip(bytes))).as(charset).isEqualTo(BOTH);
      }
    }
  }

  @Test
  void readsEveryGzipMemberFromAPipe() throws IOException {
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip(Samples.json(A))),
            new ByteArrayInputStream(gzip(Samples.json(B))));
    assertThat(read(pipe)).isEqualTo(BOTH);
  }

  @Test
  void anEmptyFileHasNoEvents() throws IOException {
    assertThat(read(new byte[0])).isEmpty();
    assertThat(read(Samples.json("\uFEFF\n"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id':'a'}",
        "{'id':'a','type':'t'",
        "{'id':'a','type':'t",
        "{'id':'a','type':",
        "id,type",
        "}",
        "null",
        "[{'id':'a','type':'t'},]"
      })
  void anErrorGivesFileAndLine(String bad) {
    assertRefused(Samples.json(A + "\r\n\r\n" + bad + "\r\n" + B + "\r\n" + B), "line 3: ");
  }

  @Test
  void anErrorInsideAPrettyObjectGivesItsLineToo() {
    assertRefused(Samples.json("\n{\n'id':'a',\n'type' 't'\n}"), "line 2: ", "noticed on line 4");
  }

  @Test
  void neverReplacesBytesThatAreNotText() {
    String text = (B.replace("é", "e") + "\n" + B).replace('\'', '"');
    assertRefused(text.getBytes(StandardCharsets.ISO_8859_1), "line 2: not valid UTF-8");
    byte[] utf16 = text.getBytes(StandardCharsets.UTF_16BE);
    utf16[2 * text.indexOf('é')] = (byte) 0xD8;
    assertRefused(utf16, "line 2: not valid UTF-16");
  }

  @Test
  void aFileThatWasCutShortIsAnError() throws IOException {
    byte[] zipped = gzip(Samples.json(A + "\n" + B));
    assertRefused(Arrays.copyOf(zipped, zipped.length - 4), "gzip");
    assertRefused(Samples.json("[" + A + ",\n" + B), "line 2: ", "never closed");
  }

  @Test
  void anEndlessValueIsRefusedAtTheLimit() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 'x');
            return length;
          }
        };
    InputStream start = new ByteArrayInputStream(Samples.json("\n{'id':'"));
    assertThatThrownBy(() -> read(new SequenceInputStream(start, endless)))
        .hasMessage("events.json, line 2: the record is over the limit of 16 MiB");
  }

  private static void assertRefused(byte[] bytes, String... parts) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(BadEventException.class)
        .hasMessageStartingWith("events.json, line ")
        .hasMessageContainingAll(parts);
  }

  private static List<Change> read(byte[] bytes) throws IOException {
    return read(new ByteArrayInputStream(bytes));
  }

  private static List<Change> read(InputStream in) throws IOException {
    List<Change> changes = new ArrayList<>();
    try (EventFile file = EventFile.of(in, "events.json")) {
      for (Change change; (change = file.next()) != null; ) {
        changes.add(change);
      }
    }
    return changes;
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
