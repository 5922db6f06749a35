package dev.sediment.integration.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.sediment.integration.support.Folders;
import dev.sediment.integration.support.Program;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LibrariesIT {
  @ParameterizedTest
  @CsvSource({
    "storage, storage/GraphStore",
    "schemas, schemas/EventJson",
    "cypher, query/cypher/Cypher",
    "query, query/Traversal",
    "s3, s3/S3Location"
  })
  void eachHasSourcesAndJavadocOfItsApiAlone(String module, String type) throws IOException {
    assumeFalse(Boolean.getBoolean("quick"), "a quick build makes neither");
    String path = "dev/sediment/" + type;
    assertThat(entries(module, "sources")).contains(path + ".java");
    assertThat(entries(module, "javadoc"))
        .contains(path + ".html")
        .noneMatch(name -> name.contains("/internal/") || name.contains("/codec/"));
  }

  @Test
  void eachJarIsANamedModuleAndNoPackageIsSplit() throws Exception {
    Path[] jars =
        Packages.jars(Packages.archive().resolve("lib")).stream()
            .filter(jar -> jar.getFileName().toString().startsWith("sediment-"))
            .toArray(Path[]::new);
    List<ModuleDescriptor> modules =
        ModuleFinder.of(jars).findAll().stream().map(ModuleReference::descriptor).toList();
    assertThat(modules)
        .map(ModuleDescriptor::name)
        .containsExactlyInAnyOrder(
            "dev.sediment.cli",
            "dev.sediment.connect",
            "dev.sediment.cypher",
            "dev.sediment.cypher.grammar",
            "dev.sediment.limits",
            "dev.sediment.query",
            "dev.sediment.s3",
            "dev.sediment.schemas",
            "dev.sediment.storage");
    assertThat(modules).flatMap(ModuleDescriptor::packages).doesNotHaveDuplicates();
  }

  private static List<String> entries(String module, String classifier) throws IOException {
    Path jar = Program.only(Folders.ROOT.resolve(module + "/target"), "*-" + classifier + ".jar");
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }
}
