package dev.sediment.licenses;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Writes a package's file of third-party licences: a list of the jars, and each text once. */
public final class ThirdPartyFile {
  private static final String INTRODUCTION =
      """
      Third-party licences

      This file lists each jar in this package that has code of other projects. An entry has the jar's
      Maven coordinates, the licences that its POM declares, and the numbers of the licence texts and
      notices that apply to it or to code that it embeds. The texts follow the list.

      The source code of each library is available from its project, and from Maven Central under the
      same coordinates.
      """;
  private static final String RULE = "=".repeat(100);

  private ThirdPartyFile() {}

  /** Takes the file to write, and then a folder for each module whose libraries are bundled. */
  public static void main(String... args) throws IOException {
    Map<String, Library> libraries = new TreeMap<>();
    for (int i = 1; i < args.length; i++) {
      Library.readAll(Path.of(args[i])).forEach(each -> libraries.put(each.fileName(), each));
    }
    Files.writeString(Path.of(args[0]), render(libraries.values()));
  }

  private static String render(Collection<Library> libraries) throws IOException {
    LicenceTexts licenceTexts = new LicenceTexts();
    StringBuilder list = new StringBuilder(INTRODUCTION);
    StringBuilder texts = new StringBuilder();
    Map<String, Integer> numberOfText = new HashMap<>();
    for (Library library : libraries.stream().filter(licenceTexts::isThirdParty).toList()) {
      SortedSet<Integer> numbers = new TreeSet<>();
      for (String text : licenceTexts.of(library)) {
        int next = numberOfText.size() + 1;
        int number = numberOfText.computeIfAbsent(LicenceTexts.words(text), unused -> next);
        if (number == next) {
          texts.append(String.join("\n", "", RULE, "Text " + number, RULE, "", text, ""));
        }
        numbers.add(number);
      }
      list.append(
          String.join(
              "\n",
              "",
              library.fileName(),
              "  Coordinates: " + library.id() + ":" + library.version(),
              "  Licences:    " + String.join("; ", library.licences()),
              "  Texts:       " + numbers.stream().map(String::valueOf).collect(joining(", ")),
              ""));
    }
    return list.append(texts).toString();
  }
}
