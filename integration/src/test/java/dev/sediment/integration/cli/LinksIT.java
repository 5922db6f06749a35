package dev.sediment.integration.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sediment.integration.support.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinksIT {
  @Test
  void allLinksWorkInTheRepository() throws IOException {
    assertThat(MarkdownLinks.broken(Folders.ROOT)).isEmpty();
  }

  @Test
  void theArchiveHasTheManualAndAllThatItLinksTo() throws Exception {
    Path archive = Packages.archive();
    assertThat(archive.resolve("README.md")).exists();
    assertThat(archive.resolve("docs").toFile().list())
        .containsExactlyInAnyOrder(Folders.ROOT.resolve("docs").toFile().list());
    assertThat(archive.resolve("examples/embedding/target")).doesNotExist();
    assertThat(MarkdownLinks.broken(archive)).isEmpty();
  }

  @Test
  void theCheckFindsEachKindOfBrokenLink(@TempDir Path outside) throws IOException {
    Path root = Files.createDirectories(outside.resolve("root/docs")).getParent();
    Files.createFile(outside.resolve("outside.md"));
    Files.writeString(
        root.resolve("docs/a b.md"),
        """
        # What `store.dir` *is*, and why?
        ## Twice
        ## Twice
        ```sh
        # A comment
        ```
        """);
    Files.writeString(
        root.resolve("README.md"),
        """
        # Top
        [ok](#top) [ok](docs) [ok](https://example.com/#x) `[code](no.md)`
        [ok](docs/a%20b.md#what-storedir-is-and-why) [ok](<docs/a b.md#twice-1>)

        [bad](#Bottom) [bad](docs/a%20b.md#twice-2) [bad](docs/a%20b.md#a-comment) [bad](docs#x)
        ![bad](no.png) <img src="html.png"> [bad](../outside.md) [bad][name]

        | table |
        | --- |
        | [bad](cell.md) |

        [name]: reference.md
        """);
    assertThat(MarkdownLinks.broken(root))
        .map(link -> link.replace("README.md: ", ""))
        .containsExactly(
            "#Bottom",
            "docs/a%20b.md#twice-2",
            "docs/a%20b.md#a-comment",
            "docs#x",
            "no.png",
            "html.png",
            "../outside.md",
            "reference.md",
            "cell.md");
  }
}
