package dev.sediment.integration.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** Compares the jars of each package with its generated file of licences. */
class LicencesIT {
  private static final String FILE = "THIRD-PARTY-LICENSES.txt";
  private static final Pattern ENTRY =
      Pattern.compile("(?m)^(\\S+\\.jar)\n.*\n.*\n  Texts: +([\\d, ]+)$");
  private static final Pattern HEADING = Pattern.compile("=+\nText \\d+\n=+\n");

  /** The full text of each accepted licence has one of these phrases near its end. */
  private static final String[] ENDINGS = {
    "END OF TERMS AND CONDITIONS", "POSSIBILITY OF SUCH DAMAGE", "OTHER DEALINGS IN THE SOFTWARE",
  };

  /** Copyright holders that a POM does not name, or that belong to code which a jar embeds. */
  private static final Map<String, List<String>> HOLDERS_IN_BOTH =
      Map.of(
          "antlr4-runtime", List.of("The ANTLR Project"),
          "cytoscape", List.of("The Cytoscape Consortium", "OpenJS Foundation", "Koen Bok"),
          "gremlin-shaded", List.of("Nathan Sweet", "Werner Randelshofer", "Joe Walnes"),
          "lz4-java", List.of("Yann Collet"),
          "protobuf-java", List.of("Copyright 2008 Google Inc."),
          "re2j", List.of("The Go Authors"),
          "sediment-cypher-grammar", List.of("Neo4j Sweden AB", "The ANTLR Project"),
          "third-party-jackson-core", List.of("Amazon.com", "Tatu Saloranta"));

  private static final Map<String, List<String>> HOLDERS_IN_THE_ARCHIVE =
      Map.of(
          "jersey-server", List.of("INRIA, France Telecom All rights reserved. Redistribution"),
          "kafka-clients", List.of("Copyright 2008 Google Inc."),
          "snappy-java", List.of("Copyright 2011, Google Inc.", "Kiyoshi Masui"),
          "zstd-jni", List.of("Luben Karavelov", "Meta Platforms"));

  @Test
  void thePluginHasTheTextsOfAllItsJars() throws IOException {
    Map<String, String> texts = textsByJar(Packages.plugin().resolve("doc/" + FILE));
    assertCovers(texts, Packages.plugin());
    assertNames(texts, HOLDERS_IN_BOTH);
  }

  @Test
  void theArchiveHasTheTextsOfAllItsJars() throws Exception {
    Map<String, String> texts = textsByJar(Packages.archive().resolve(FILE));
    assertCovers(texts, Packages.archive());
    assertNames(texts, HOLDERS_IN_BOTH);
    assertNames(texts, HOLDERS_IN_THE_ARCHIVE);
  }

  private static void assertCovers(Map<String, String> texts, Path folder) throws IOException {
    Map<String, Path> jars = new HashMap<>();
    Packages.jars(folder).forEach(jar -> jars.put(jar.getFileName().toString(), jar));
    jars.keySet().removeIf(name -> name.matches("sediment-(?!cypher-grammar).*"));
    assertThat(texts.keySet()).containsExactlyInAnyOrderElementsOf(jars.keySet());

    for (String name : jars.keySet()) {
      assertThat(texts.get(name)).as(name).containsAnyOf(ENDINGS);
      try (ZipFile jar = new ZipFile(jars.get(name).toFile())) {
        for (ZipEntry entry : jar.stream().toList()) {
          if (entry.getName().matches("(META-INF/)?(LICENSE|NOTICE)[.\\w]*")) {
            String own = new String(jar.getInputStream(entry).readAllBytes(), UTF_8);
            assertThat(texts.get(name)).as("%s in %s", entry, name).contains(asciiWords(own));
          }
        }
      }
    }
  }

  private static void assertNames(Map<String, String> texts, Map<String, List<String>> holders) {
    holders.forEach(
        (artifact, names) ->
            assertThat(texts.entrySet())
                .filteredOn(jar -> jar.getKey().matches(artifact + "-\\d.*"))
                .as(artifact)
                .isNotEmpty()
                .allSatisfy(jar -> assertThat(jar.getValue()).contains(names)));
  }

  /** Returns each listed jar's name, with all the texts that its entry refers to. */
  private static Map<String, String> textsByJar(Path file) throws IOException {
    List<String> sections = HEADING.splitAsStream(Files.readString(file)).toList();
    List<String> texts = sections.stream().map(LicencesIT::asciiWords).toList();
    Map<String, String> byJar = new HashMap<>();
    for (var entry : ENTRY.matcher(sections.get(0)).results().toList()) {
      for (String number : entry.group(2).split(", ", -1)) {
        byJar.merge(entry.group(1), texts.get(Integer.parseInt(number)) + "\n", String::concat);
      }
    }
    return byJar;
  }

  /** Makes texts comparable whatever their line breaks and their encoding. */
  private static String asciiWords(String text) {
    return text.replaceAll("[^!-~]+", " ").strip();
  }
}
