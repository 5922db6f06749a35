package dev.sediment.licenses;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThirdPartyFileTest {
  @TempDir Path folder;
  private final List<String> libraries = new ArrayList<>();
  private final List<String> jars = new ArrayList<>();

  @Test
  void eachJarNamesItsTextsAndEqualTextsAppearOnce() throws IOException {
    library(
        "x|b|2|MIT", "LICENSE", "© B\r\nPermission is hereby\r\ngranted", "x/License.class", "");
    library("x|a|1|Apache-2.0|GPL", "META-INF/NOTICE.txt", "By A", "META-INF/licenses/c", "By C");
    library("x|c|3|Apache-2.0", "NOTICE", " By  A\n");
    library("dev.sediment|sediment-storage|1|Apache-2.0", "A.class", "");

    assertThat(generate())
        .containsSubsequence(
            "a-1.jar\n  Coordinates: x:a:1\n  Licences:    Apache-2.0; GPL\n  Texts:       1, 2, 3\n",
            "b-2.jar\n  Coordinates: x:b:2\n  Licences:    MIT\n  Texts:       4\n",
            "c-3.jar\n  Coordinates: x:c:3\n  Licences:    Apache-2.0\n  Texts:       1, 2\n",
            "Text 1",
            "END OF TERMS AND CONDITIONS",
            "Text 2",
            "By A",
            "Text 3",
            "By C",
            "Text 4",
            "© B\nPermission is hereby\ngranted\n")
        .doesNotContain("Text 5", "sediment-storage");
  }

  @Test
  void aSupplementProvidesTheTextThatAJarLacks() throws IOException {
    library("com.github.luben|zstd-jni|1|BSD-2-Clause", "linux/libzstd.so", "");
    assertThat(generate()).contains("Luben Karavelov", "Meta Platforms");
  }

  @ParameterizedTest
  @ValueSource(strings = {"MIT", "BSD-3-Clause", "CDDL-1.1", "Unheard-of"})
  void aFileThatOnlyNamesTheLicenceIsNotItsText(String licence) throws IOException {
    library("x|a|1|" + licence, "LICENSE", "Licensed under " + licence);
    assertThatThrownBy(this::generate)
        .hasMessageContainingAll("a-1.jar has no text", licence, "x:a", "supplements.txt");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x/shaded/y/A.class", "linux/liby.so"})
  void embeddedCodeMustBeLookedUp(String entry) throws IOException {
    library("x|a|1|Apache-2.0", entry, "");
    assertThatThrownBy(this::generate).hasMessageContainingAll("a-1.jar", entry, "x:a");
  }

  @Test
  void aJarThatMavenDidNotListFails() throws IOException {
    library("x|a|1|Apache-2.0", "A.class", "");
    libraries.clear();
    assertThatThrownBy(this::generate).hasMessageContaining("a-1.jar is not listed");
  }

  private void library(String line, String... namesAndContents) throws IOException {
    String[] fields = line.split("\\|", -1);
    Path jar = folder.resolve(fields[1] + "-" + fields[2] + ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (int i = 0; i < namesAndContents.length; i += 2) {
        out.putNextEntry(new ZipEntry(namesAndContents[i]));
        out.write(namesAndContents[i + 1].getBytes(ISO_8859_1));
      }
    }
    libraries.add(line);
    jars.add(jar.toString());
  }

  private String generate() throws IOException {
    Files.write(folder.resolve("libraries"), libraries);
    Files.writeString(folder.resolve("classpath"), String.join(File.pathSeparator, jars));
    ThirdPartyFile.main(folder.resolve("out").toString(), folder.toString());
    return Files.readString(folder.resolve("out"));
  }
}
