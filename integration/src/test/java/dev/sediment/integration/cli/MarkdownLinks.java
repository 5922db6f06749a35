package dev.sediment.integration.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.heading.anchor.HeadingAnchorExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** Checks the links and images of Markdown files, rendered with GitHub's anchors for headings. */
final class MarkdownLinks {
  private static final List<Extension> GITHUB =
      List.of(TablesExtension.create(), HeadingAnchorExtension.create());
  private static final Parser PARSER = Parser.builder().extensions(GITHUB).build();
  private static final HtmlRenderer RENDERER = HtmlRenderer.builder().extensions(GITHUB).build();

  private static final Set<String> NOT_SOURCES = Set.of(".git", "node_modules", "target");
  private static final Pattern LINK = Pattern.compile("<(?:a|img)\\b[^>]* (?:href|src)=\"([^\"]*)");
  private static final Pattern WITH_SCHEME = Pattern.compile("[a-z][a-z+.-]*:.*");

  private MarkdownLinks() {}

  /**
   * Returns {@code PAGE: LINK} for each link that leads out of a folder, or to a file or an anchor
   * that does not exist. Links to other sites are not followed.
   */
  static List<String> broken(Path folder) throws IOException {
    Path root = folder.normalize();
    Map<Path, String> pages = new TreeMap<>();
    render(root, pages);
    List<String> broken = new ArrayList<>();
    pages.forEach(
        (page, html) ->
            LINK.matcher(html)
                .results()
                .map(match -> match.group(1))
                .filter(link -> !WITH_SCHEME.matcher(link).matches())
                .filter(link -> !works(link, page, root, pages))
                .forEach(link -> broken.add(root.relativize(page) + ": " + link)));
    return broken;
  }

  private static void render(Path folder, Map<Path, String> pages) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        if (Files.isDirectory(file) && !NOT_SOURCES.contains(name)) {
          render(file, pages);
        } else if (name.endsWith(".md")) {
          pages.put(file, RENDERER.render(PARSER.parse(Files.readString(file))));
        }
      }
    }
  }

  private static boolean works(String link, Path page, Path root, Map<Path, String> pages) {
    String[] fileAndAnchor = URLDecoder.decode(link.replace("+", "%2B"), UTF_8).split("#", 2);
    String file = fileAndAnchor[0];
    Path target = file.isEmpty() ? page : page.resolveSibling(file).normalize();
    return target.startsWith(root)
        && Files.exists(target)
        && (fileAndAnchor.length == 1
            || pages.getOrDefault(target, "").contains(" id=\"" + fileAndAnchor[1] + "\">"));
  }
}
