package dev.sediment.licenses;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds the licences and notices that must accompany a library. */
final class LicenceTexts {
  private static final String SUPPLEMENTS = "supplements.txt";
  private static final String ADVICE = " in " + SUPPLEMENTS + " of the module \"licenses\".";

  /** These name no copyright holder, so one copy serves every library. */
  private static final List<String> STANDARD = List.of("Apache-2.0", "EPL-2.0");

  /** For each other family of licences, words that tell its text from a file that only names it. */
  private static final Map<String, String> GRANTS =
      Map.of(
          "BSD", "Redistribution and use in source and binary forms",
          "EDL", "Redistribution and use in source and binary forms",
          "MIT", "Permission is hereby granted",
          "CDDL", "each Contributor hereby grants You");

  private static final Pattern LEGAL_FILE =
      Pattern.compile("(?i)(^|/)(licenses/[^/]+|[^/]*(licen[cs]e|notice|copying)[^/]*)$");
  private static final Pattern SOURCE_OR_CLASS = Pattern.compile("\\.(class|java|m?js)$");
  private static final Pattern EMBEDDED_CODE =
      Pattern.compile("/(shaded|repackaged|thirdparty)/.*\\.class$|\\.(so|dll|dylib|jnilib)$");

  private final Map<String, List<String>> supplements = new HashMap<>();

  LicenceTexts() throws IOException {
    for (String line : resource(SUPPLEMENTS).lines().toList()) {
      if (!line.isBlank() && !line.startsWith("#")) {
        List<String> words = List.of(line.split(" +", -1));
        supplements.put(words.get(0), words.subList(1, words.size()));
      }
    }
  }

  /** Returns whether the jar has any code that is not Sediment's own. */
  boolean isThirdParty(Library library) {
    return !library.group().equals("dev.sediment") || supplements.containsKey(library.id());
  }

  /**
   * Returns the texts of a library.
   *
   * @throws IllegalStateException if the text of its licence is missing, or if it has shaded or
   *     native code whose licences nobody has looked up
   */
  List<String> of(Library library) throws IOException {
    List<String> texts = new ArrayList<>();
    for (String licence : library.licences()) {
      if (STANDARD.contains(licence)) {
        texts.add(resource("texts/" + licence + ".txt"));
      }
    }
    texts.addAll(inJar(library));
    for (String name : supplements.getOrDefault(library.id(), List.of())) {
      texts.add(resource("texts/" + name + ".txt"));
    }
    if (library.licences().stream().noneMatch(licence -> hasText(licence, texts))) {
      throw new IllegalStateException(
          "%s has no text of its licence %s. Add the text, and name it for %s%s"
              .formatted(library.fileName(), library.licences(), library.id(), ADVICE));
    }
    return texts;
  }

  /** Returns a text with each run of white space as one space. */
  static String words(String text) {
    return text.strip().replaceAll("\\s+", " ");
  }

  private List<String> inJar(Library library) throws IOException {
    List<String> texts = new ArrayList<>();
    try (ZipFile jar = new ZipFile(library.jar().toFile())) {
      for (ZipEntry entry : jar.stream().toList()) {
        String name = entry.getName();
        if (!SOURCE_OR_CLASS.matcher(name).find() && LEGAL_FILE.matcher(name).find()) {
          texts.add(read(jar.getInputStream(entry)));
        } else if (!supplements.containsKey(library.id()) && EMBEDDED_CODE.matcher(name).find()) {
          throw new IllegalStateException(
              "%s has shaded or native code, such as %s. Look up its licences, and list %s%s"
                  .formatted(library.fileName(), name, library.id(), ADVICE));
        }
      }
    }
    return texts;
  }

  private static boolean hasText(String licence, List<String> texts) {
    String grant = GRANTS.get(licence.split("-", -1)[0]);
    return STANDARD.contains(licence)
        || (grant != null && texts.stream().anyMatch(text -> words(text).contains(grant)));
  }

  private static String resource(String name) throws IOException {
    InputStream in = LicenceTexts.class.getResourceAsStream(name);
    if (in == null) {
      throw new IllegalStateException(name + " is missing from the module \"licenses\".");
    }
    return read(in);
  }

  private static String read(InputStream in) throws IOException {
    try (in) {
      return decode(in.readAllBytes()).replaceAll("\\R", "\n").stripTrailing();
    }
  }

  private static String decode(byte[] bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException olderThanUtf8) {
      return new String(bytes, ISO_8859_1);
    }
  }
}
