package dev.sediment.integration;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules between modules and packages. */
class ArchitectureTest {
  private static JavaClasses product;

  @BeforeAll
  static void importMainClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.sediment");
  }

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("storage")
        .definedBy("dev.sediment.storage..")
        .layer("schemas")
        .definedBy("dev.sediment.schemas..")
        .layer("query")
        .definedBy("dev.sediment.query..")
        .layer("s3")
        .definedBy("dev.sediment.s3..")
        .layer("connector")
        .definedBy("dev.sediment.connect..")
        .layer("cli")
        .definedBy("dev.sediment.cli..")
        .whereLayer("storage")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayOnlyAccessLayers("storage")
        .whereLayer("query")
        .mayOnlyAccessLayers("storage", "schemas")
        .whereLayer("s3")
        .mayOnlyAccessLayers("storage")
        .whereLayer("connector")
        .mayOnlyAccessLayers("storage", "schemas", "query", "s3")
        .check(product);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.sediment.(**)").should().beFreeOfCycles().check(product);
  }

  @ParameterizedTest
  @ValueSource(strings = {"storage", "schemas", "query", "s3", "connect"})
  void internalPackagesStayInTheirModule(String module) {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sediment." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.sediment." + module + "..internal..")
        .check(product);
  }

  @Test
  void theLibrariesKnowNothingOfKafka() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.sediment.connect..", "dev.sediment.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka..")
        .check(product);
  }

  @Test
  void storageKnowsNothingOfHttp() {
    noClasses()
        .that()
        .resideInAPackage("dev.sediment.storage..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.net.http..", "com.sun.net.httpserver..", "org.eclipse.jetty..")
        .check(product);
  }
}
