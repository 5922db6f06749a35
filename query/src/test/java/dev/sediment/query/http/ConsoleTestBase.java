package dev.sediment.query.http;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;

/** Opens the console in headless Chromium, which must be on the PATH, and notes its faults. */
abstract class ConsoleTestBase extends ServerTestBase {
  private static Playwright playwright;
  private static Browser browser;

  private final List<String> faults = new ArrayList<>();
  Page page;

  @BeforeAll
  static void launch() {
    Optional<Path> chromium =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .flatMap(
                folder ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(
        chromium.isPresent() || "true".equals(System.getenv("CI")), "no Chromium on the PATH");
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(chromium.orElseThrow())
                    .setArgs(
                        List.of(
                            "--disable-gpu",
                            "--disable-quic",
                            "--disable-background-networking",
                            "--disable-component-update",
                            "--disable-sync",
                            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
    PlaywrightAssertions.setDefaultAssertionTimeout(60_000);
  }

  @AfterAll
  static void quit() {
    if (playwright != null) {
      playwright.close();
    }
  }

  @AfterEach
  void checkForFaults() {
    if (page != null) {
      page.context().close();
    }
    Assertions.assertThat(faults).isEmpty();
  }

  /** For people to look at, and for the manual. */
  void screenshots(String name) {
    for (ColorScheme scheme : List.of(ColorScheme.DARK, ColorScheme.LIGHT)) {
      page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
      boolean dark = scheme == ColorScheme.DARK;
      assertThat(page.locator("#theme")).hasText(dark ? "Light theme" : "Dark theme");
      Path file = Path.of("target", "screenshots", name + (dark ? "-dark.png" : ".png"));
      page.screenshot(new Page.ScreenshotOptions().setPath(file));
    }
  }

  /** Takes a screenshot in a phone's window, in which nothing may stick out at the side. */
  void narrowScreenshot(String name) {
    page.setViewportSize(400, 860);
    awaitFrames();
    Path file = Path.of("target", "screenshots", name + "-narrow.png");
    page.screenshot(new Page.ScreenshotOptions().setPath(file));
    Assertions.assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(400);
    page.setViewportSize(1440, 860);
  }

  /** Returns the labels that a picture shows of its nodes or its edges. */
  List<String> labels(String picture, String group) {
    List<?> labels =
        (List<?>)
            page.locator(picture)
                .evaluate(
                    "(box, group) => box._cyreg.cy.$(group).map(each => each.style('label'))",
                    group);
    return labels.stream().map(String::valueOf).toList();
  }

  /** Clicks a type in the schema's picture. */
  void clickInPicture(String type) {
    Locator picture = page.locator("#schema-picture");
    awaitFrames();
    Map<?, ?> at =
        (Map<?, ?>)
            picture.evaluate(
                "(box, type) => box._cyreg.cy.nodes().filter(node => node.data('type').type === type)"
                    + ".renderedPosition()",
                type);
    picture.click(
        new Locator.ClickOptions()
            .setPosition(
                ((Number) at.get("x")).doubleValue(), ((Number) at.get("y")).doubleValue()));
  }

  String download(String format) throws IOException {
    return Files.readString(page.waitForDownload(button("Download " + format)::click).path());
  }

  /** A picture fits itself to its box in the frame after that has changed. */
  private void awaitFrames() {
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  Client open(QueryOptions options) {
    Client client = serve(store, options);
    page = browser.newPage(new Browser.NewPageOptions().setViewportSize(1440, 860));
    page.setDefaultTimeout(60_000);
    page.onPageError(faults::add);
    page.onDialog(dialog -> faults.add("a script ran: " + dialog.message()));
    page.onConsoleMessage(
        message -> {
          // The browser logs each refused request, and some tests want those.
          if (Set.of("error", "warning").contains(message.type())
              && !message.text().startsWith("Failed to load resource")) {
            faults.add(message.text());
          }
        });
    page.onRequest(
        request -> {
          if (!request.url().startsWith(server.uri().toString())) {
            faults.add("a request left the server: " + request.url());
          }
        });
    page.navigate(server.uri().toString());
    return client;
  }

  void run(String mode, String text) {
    choose(mode);
    page.keyboard().press("/");
    page.keyboard().insertText(text);
    page.keyboard().press("Enter");
  }

  void choose(String label) {
    page.getByRole(AriaRole.RADIO, new Page.GetByRoleOptions().setName(label)).click();
  }

  Locator button(String name) {
    return page.getByRole(
        AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
  }

  Locator summary() {
    return page.locator("#summary");
  }

  Locator details() {
    return page.locator("#details");
  }
}
