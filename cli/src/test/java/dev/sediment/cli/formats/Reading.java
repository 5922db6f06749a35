package dev.sediment.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sediment.cli.events.EventInput;
import dev.sediment.cli.terminal.Terminal;
import dev.sediment.schemas.BadEventException;
import dev.sediment.schemas.EventJson;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** What reading standard input gave: events in JSON with ' for ", and notes. */
record Reading(List<String> events, List<String> notes) {
  static Reading of(String text) throws IOException {
    return of(text.getBytes(UTF_8));
  }

  static Reading of(byte[] bytes) throws IOException {
    return read(bytes, new ArrayList<>());
  }

  /** Asserts too that no event was handed on. */
  static void assertRefused(byte[] bytes, int line, String cause) {
    List<String> events = new ArrayList<>();
    assertThatThrownBy(() -> read(bytes, events))
        .isInstanceOf(BadEventException.class)
        .hasMessageStartingWith("standard input, line " + line + ": ")
        .hasMessageContaining(cause);
    assertThat(events).isEmpty();
  }

  static void assertRefused(String text, int line, String cause) {
    assertRefused(text.getBytes(UTF_8), line, cause);
  }

  void assertNoted(int line, String text) {
    assertThat(notes).anySatisfy(note -> assertThat(note).contains("line " + line + ": ", text));
  }

  private static Reading read(byte[] bytes, List<String> events) throws IOException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(new ByteArrayInputStream(bytes), OutputStream.nullOutputStream(), err);
    EventInput.all(List.of("-"), terminal)
        .get(0)
        .read(
            (change, line) ->
                events.add(new String(EventJson.toEvent(change), UTF_8).replace('"', '\'')));
    return new Reading(events, err.toString(UTF_8).lines().toList());
  }
}
