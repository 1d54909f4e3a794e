package dev.trawl.checks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Checks the direction of dependencies within and between all modules. */
class ArchitectureTest {
  /** Each of the core's layers may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "kernel",
          "base",
          "text",
          "indicator",
          "pattern",
          "warning",
          "filter",
          "automaton",
          "lookup",
          "plan",
          "backend",
          "search",
          "input",
          "sink",
          "pipeline",
          "store",
          "searcher");

  /** Packages are separated by spaces and lack the leading "dev."; ".." includes subpackages. */
  record ModuleRule(String folder, String own, String mayUse) {}

  private static final String CORE = "trawl trawl.spi trawl.internal..";
  private static final List<ModuleRule> MODULES =
      List.of(
          new ModuleRule("src/core", CORE, ""),
          new ModuleRule("src/formats", "trawl.formats..", CORE),
          new ModuleRule("src/parquet", "trawl.parquet..", CORE + " trawl.formats.."),
          new ModuleRule("native-loader", "trawl.loader..", "trawl.spi"),
          new ModuleRule(
              "src/simd", "trawl.simd..", "trawl.spi trawl.internal.kernel trawl.loader"),
          new ModuleRule("src/gpu", "trawl.gpu..", "trawl.spi trawl.loader"),
          new ModuleRule("src/seq", "trawl.seq..", CORE + " trawl.formats.."),
          new ModuleRule("src/cli", "trawl.cli..", CORE + " trawl.formats.. trawl.seq.."),
          new ModuleRule("src/spark", "trawl.spark..", CORE + " trawl.formats.."),
          new ModuleRule("datasets", "trawl.datasets..", ""),
          new ModuleRule(
              "src/bench", "trawl.bench..", "trawl trawl.spi trawl.internal.base trawl.datasets"),
          new ModuleRule(
              "src/gpu-check",
              "trawl.gpucheck..",
              "trawl trawl.spi trawl.gpu trawl.datasets trawl.testing"));

  private static final Path CHECKOUT = Path.of("../..");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          // The GPU check depends on the jar of the core's tests, for the shared cases.
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.trawl");

  @Test
  void theCoresLayersPointDownwards() {
    for (int i = 0; i + 1 < LAYERS.size(); i++) {
      String[] above =
          LAYERS.stream()
              .skip(i + 1)
              .map(name -> "dev.trawl.internal." + name)
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAnyPackage("dev.trawl.spi", "dev.trawl.internal." + LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CLASSES);
    }
  }

  @Test
  void theCoreNeedsOnlyTheJdk() {
    String[] core = {"dev.trawl", "dev.trawl.spi", "dev.trawl.internal.."};
    noClasses()
        .that()
        .resideInAnyPackage(core)
        .should()
        .dependOnClassesThat(
            resideOutsideOfPackages(core).and(resideOutsideOfPackages("java..", "org.jspecify..")))
        .check(CLASSES);
  }

  /** On the module path, the core exports nothing else to it. */
  @Test
  void theVectorKernelsKnowOnlyTheirInterface() {
    noClasses()
        .that()
        .resideInAPackage("dev.trawl.simd..")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "dev.trawl.simd",
            "dev.trawl.spi",
            "dev.trawl.internal.kernel",
            "dev.trawl.loader",
            "java..",
            "org.jspecify..")
        .check(CLASSES);
  }

  @Test
  void everyPackageOfTheCoreIsALayer() {
    classes()
        .that()
        .resideInAPackage("dev.trawl.internal..")
        .should()
        .resideInAnyPackage(
            LAYERS.stream().map(name -> "dev.trawl.internal." + name).toArray(String[]::new))
        .check(CLASSES);
  }

  @ParameterizedTest
  @FieldSource("MODULES")
  void aModuleUsesOnlyWhatItMay(ModuleRule module) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(module.own()))
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.trawl..")
                .and(resideOutsideOfPackages(packages(module.own() + " " + module.mayUse()))))
        .check(CLASSES);
  }

  @Test
  void everyModuleHasARule() throws IOException {
    assertThat(
            Pattern.compile("<module>(.*)</module>")
                .matcher(Files.readString(CHECKOUT.resolve("pom.xml")))
                .results()
                .map(match -> match.group(1))
                .filter(folder -> Files.isDirectory(CHECKOUT.resolve(folder + "/main/java"))))
        .containsExactlyInAnyOrderElementsOf(MODULES.stream().map(ModuleRule::folder).toList());
  }

  @Test
  void theCommandLineHasNoCycles() {
    slices().matching("dev.trawl.cli.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  private static String[] packages(String names) {
    return Stream.of(names.split(" ")).map(name -> "dev." + name).toArray(String[]::new);
  }
}
