package dev.sediment.cli.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sediment.cli.terminal.Terminal;
import dev.sediment.storage.model.Change;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AirRoutesTest {
  @Test
  void givesTheEventsOfTheReferenceFilesInTheirOrder() throws IOException {
    Path data = Path.of(System.getProperty("sediment.shared"), "data/air-routes");
    assumeTrue(Files.exists(data), data + " is missing");
    List<String> files = List.of(data + "/entities.jsonl", data + "/relationships.jsonl");
    List<Change> expected = new ArrayList<>();
    OutputStream nowhere = OutputStream.nullOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), nowhere, nowhere);
    for (EventInput input : EventInput.all(files, terminal)) {
      input.read((change, line) -> expected.add(change));
    }

    long events =
        new AirRoutes()
            .read((change, line) -> assertThat(change).isEqualTo(expected.get((int) line - 1)));

    assertThat(events).isEqualTo(expected.size()).isEqualTo(3_749 + 57_645);
  }
}
