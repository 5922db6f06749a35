package dev.sediment.integration.cli;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.sediment.integration.support.Program.SEDIMENT;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import dev.sediment.integration.support.QueryClient;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** From the rows on the manual's page, through suggest and demo, to the console in Chromium. */
class RowsToPictureIT {
  private static final Pattern FILE_IN_MANUAL =
      Pattern.compile("`(\\w+\\.jsonl)`:\\s+```json\\n(.*?)```", Pattern.DOTALL);

  private final Path dir = Folders.fresh("picture");
  private final int port = new QueryClient().port();

  @Test
  void sampleRowsBecomeASchemaPictureAndAnOpenCypherResult() throws Exception {
    Path chromium = chromium();
    List<Object> files = filesOfTheManual();
    Path draft = dir.resolve("draft.json");
    Files.write(draft, Program.run(join(List.of(SEDIMENT, "suggest"), files)));

    List<Object> command = new ArrayList<>(List.of(SEDIMENT, "demo", "--dir", dir.resolve("demo")));
    command.addAll(List.of("--port", port, "--kafka-port", 0, "--connect-port", 0));
    command.addAll(List.of("--config", draft, "--samples"));
    try (Program demo = Program.start(join(command, files));
        Playwright playwright =
            Playwright.create(
                new Playwright.CreateOptions()
                    .setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")))) {
      Page page = newPage(playwright, chromium);
      List<String> faults = new ArrayList<>();
      page.onPageError(faults::add);
      String console = "http://127.0.0.1:" + port + "/";
      demo.awaitOutput("Console:       " + console);
      page.navigate(console);

      assertThat(page.locator("#schema-summary")).hasText("10 entities, 9 relationships");
      assertThat(page.locator("#schema-empty")).isHidden();
      Assertions.assertThat(labelsInPicture(page, "node"))
          .containsExactlyInAnyOrder("author\n3", "book\n2", "member\n2", "loan\n3");
      Assertions.assertThat(labelsInPicture(page, "edge"))
          .containsExactlyInAnyOrder("HAS_AUTHOR\n3", "HAS_BOOK\n3", "HAS_BORROWER\n3");
      screenshot(page, "suggest-schema");

      page.locator("#cypher")
          .fill(
              "MATCH (m:member)<-[:HAS_BORROWER]-(:loan)-[:HAS_BOOK]->(:book)-[:HAS_AUTHOR]->(a)"
                  + " RETURN m.name AS member, count(DISTINCT a) AS authors ORDER BY member");
      page.locator("#run").click();
      assertThat(page.locator("#table td"))
          .hasText(new String[] {"Ada Reyes", "3", "Bo Lind", "2"});
      screenshot(page, "suggest-result");

      Assertions.assertThat(faults).isEmpty();
      Assertions.assertThat(demo.err()).doesNotContain("bad", "Warning", "Hidden", "empty");
      List<ProcessHandle> servers = demo.process().children().toList();
      demo.process().destroy();
      Assertions.assertThat(demo.exitCode()).isEqualTo(143);
      Assertions.assertThat(servers).hasSize(2).noneMatch(ProcessHandle::isAlive);
    }
  }

  private List<Object> filesOfTheManual() throws IOException {
    List<Object> files = new ArrayList<>();
    Matcher file =
        FILE_IN_MANUAL.matcher(Files.readString(Folders.ROOT.resolve("docs/suggest.md")));
    while (file.find()) {
      files.add(Files.writeString(dir.resolve(file.group(1)), file.group(2)));
    }
    return files;
  }

  private static Path chromium() {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .flatMap(
                folder ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent() || System.getenv("CI") != null, "no Chromium on the PATH");
    return found.orElseThrow();
  }

  private static Page newPage(Playwright playwright, Path chromium) {
    List<String> offline =
        List.of(
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    Page page =
        playwright
            .chromium()
            .launch(new BrowserType.LaunchOptions().setExecutablePath(chromium).setArgs(offline))
            .newPage();
    page.setViewportSize(1440, 860);
    page.setDefaultTimeout(60_000);
    PlaywrightAssertions.setDefaultAssertionTimeout(60_000);
    return page;
  }

  private static List<String> labelsInPicture(Page page, String group) {
    Object labels =
        page.locator("#schema-picture")
            .evaluate(
                "(box, group) => box._cyreg.cy.$(group).map(each => each.style('label'))", group);
    return ((List<?>) labels).stream().map(String::valueOf).toList();
  }

  /** For people to look at. */
  private static void screenshot(Page page, String name) {
    Path file = Folders.ROOT.resolve("integration/target/screenshots/" + name + ".png");
    page.screenshot(new Page.ScreenshotOptions().setPath(file));
  }

  private static Object[] join(List<?> first, List<?> second) {
    return Stream.concat(first.stream(), second.stream()).toArray();
  }
}
