package dev.sediment.integration;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules between modules and packages. */
class ArchitectureTest {
  private static final long MOST_CLASSES = 25;

  private static JavaClasses product;

  @BeforeAll
  static void importMainClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .withImportOption(location -> !location.contains("/dev/sediment/shaded/"))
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

  @ParameterizedTest
  @ValueSource(strings = {"http", "gremlin", "cypher"})
  void theInsidesOfHttpAndOfEachLanguageAreTheirOwn(String part) {
    // A route, like the drivers' endpoint, hands its language's engine the request's deadline and
    // the server's memory pool.
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sediment.query." + part + "..")
        .and()
        .haveNameNotMatching(
            "(?i).*[.]" + part + "Route" + (part.equals("gremlin") ? "|.*[.]drivers[.].*" : ""))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.sediment.query." + part + ".internal..")
        .check(product);
  }

  @Test
  void theQueryLimitsLieBelowEveryKindOfQuery() {
    noClasses()
        .that()
        .resideInAPackage("dev.sediment.query.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.sediment.query",
            "dev.sediment.query.http..",
            "dev.sediment.query.cypher..",
            "dev.sediment.query.gremlin..",
            "org.apache.tinkerpop..",
            "org.eclipse.jetty..")
        .check(product);
  }

  @Test
  void onlyTheDeadlineTimesAQuery() {
    noClasses()
        .that()
        .resideInAPackage("dev.sediment.query..")
        .and()
        .doNotHaveSimpleName("Deadline")
        .should()
        .callMethodWhere(
            target(name("completeOnTimeout").or(name("orTimeout")).or(name("schedule"))))
        .check(product);
  }

  @Test
  void theConnectorsOwnPackageHasOnlyWhatConnectLoads() {
    classes()
        .that()
        .resideInAPackage("dev.sediment.connect")
        .should()
        .haveNameMatching(".*[.](GraphSinkConnector|GraphSinkTask|PluginVersion|package-info)")
        .check(product);
  }

  /** Each of these has a test that fails plainly when an upgrade takes away what it uses. */
  @Test
  void fewClassesReachIntoALibrary() {
    noClasses()
        .that()
        .haveNameNotMatching(
            ".*[.](Mapper|HeapSize|PrivateField|WorkerInternals|ApiConnectionFactory)([$].*)?")
        .should()
        .callMethodWhere(target(name("setAccessible").or(name("trySetAccessible"))))
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("org.eclipse.jetty..internal..")
        .check(product);
  }

  @Test
  void eachClassNameHasOneMeaning() {
    assertThat(topLevelClasses().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  @Test
  void noPackageOutgrowsOneJob() {
    Map<String, Long> sizes =
        topLevelClasses().collect(groupingBy(JavaClass::getPackageName, counting()));
    assertThat(sizes)
        .allSatisfy((name, size) -> assertThat(size).as(name).isLessThanOrEqualTo(MOST_CLASSES));
  }

  private static Stream<JavaClass> topLevelClasses() {
    return product.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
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
