package dev.sediment.integration.cli;

import static dev.sediment.integration.support.Program.SEDIMENT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sediment.cli.stack.Ports;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs the README's example as it is written, apart from the launcher's path and the ports. */
class ReadmeIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Test
  void aDocumentBecomesAGraphThatAnswersTheQuery() throws Exception {
    Program.assumeInstalled("curl");
    List<String> blocks = codeBlocks("From a document to a graph");
    assertThat(blocks).as("record, settings, command, query and answer").hasSize(5);
    assertThat(Folders.ROOT.resolve("examples/pods/pods.jsonl")).hasContent(blocks.get(0));
    assertThat(Folders.ROOT.resolve("examples/pods/sink.properties")).hasContent(blocks.get(1));

    int port = Ports.free();
    String command =
        "cd \"$1\" && exec "
            + blocks.get(2).strip().replace("./sediment", "\"$2\"")
            + " --dir \"$3\" --port $4 --kafka-port 0 --connect-port 0";
    try (Program demo =
        Program.start(
            "sh", "-c", command, "sh", Folders.ROOT, SEDIMENT, Folders.fresh("readme"), port)) {
      demo.awaitOutput("Console:");
      List<String> answer = Program.run("sh", "-c", blocks.get(3).replace("8484", "" + port));

      assertThat(JSON.readTree(answer.get(0))).isEqualTo(JSON.readTree(blocks.get(4)));
    }
  }

  private static List<String> codeBlocks(String heading) throws IOException {
    String readme = Files.readString(Folders.ROOT.resolve("README.md"));
    int start = readme.indexOf("## " + heading);
    return Pattern.compile("(?s)```\\w+\n(.*?)```")
        .matcher(readme.substring(start, readme.indexOf("\n## ", start)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
