package io.chipstream.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
  /** Each module, and those that it may use besides all that they may. */
  private static final Map<String, List<String>> ARROWS =
      Map.ofEntries(
          Map.entry("kernels", List.of()),
          Map.entry("phy", List.of("kernels")),
          Map.entry("input", List.of("phy")),
          Map.entry("scenario", List.of("input")),
          Map.entry("engine", List.of("scenario")),
          Map.entry("schemas", List.of()),
          Map.entry("records", List.of("engine", "schemas")),
          Map.entry("studies", List.of("engine")),
          Map.entry("formats", List.of("records", "studies")),
          Map.entry("operators", List.of("records")),
          Map.entry("jobs", List.of("operators", "studies")),
          Map.entry("testbed", List.of("jobs", "formats")),
          Map.entry("cli", List.of("testbed")),
          Map.entry("benchmarks", List.of("cli")));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .withImportOption(location -> !location.contains("jmh_generated"))
          .importPackages("io.chipstream");

  private static String[] packages(String... modules) {
    return Stream.of(modules)
        .map(module -> "io.chipstream." + module + "..")
        .toArray(String[]::new);
  }

  private static Stream<String> withAllBelow(String module) {
    return Stream.concat(
        Stream.of(module), ARROWS.get(module).stream().flatMap(ArchitectureTest::withAllBelow));
  }

  @Test
  void modulesUseOnlyThoseBelowThem() {
    assertThat(CLASSES.getPackage("io.chipstream").getSubpackages())
        .map(JavaPackage::getRelativeName)
        .containsExactlyInAnyOrderElementsOf(ARROWS.keySet());
    for (String module : ARROWS.keySet()) {
      List<String> allowed = withAllBelow(module).toList();
      String[] others =
          ARROWS.keySet().stream().filter(other -> !allowed.contains(other)).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAnyPackage(packages(module))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(others))
          .check(CLASSES);
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.chipstream.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** The launcher of the benchmarks finds each by the name {@code Main}. */
  @Test
  void aNameMeansOneThing() {
    Map<String, List<String>> byName =
        CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .filter(type -> !type.getName().matches("io\\.chipstream\\.benchmarks\\.\\w+\\.Main"))
            .collect(
                Collectors.groupingBy(
                    JavaClass::getSimpleName,
                    Collectors.mapping(JavaClass::getName, Collectors.toList())));

    assertThat(byName.values().stream().filter(types -> types.size() > 1)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "org.apache.avro.., schemas records formats operators jobs testbed cli benchmarks",
    "org.apache.flink.., operators jobs testbed benchmarks",
    "org.apache.kafka.., jobs testbed benchmarks",
    "picocli.., jobs cli benchmarks"
  })
  void aLibraryIsKnownOnlyTo(String library, String modules) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(modules.split(" ", -1)))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  @Test
  void onlyTheClusterJarsArgumentsArePicoclisInTheJob() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("jobs"))
        .and()
        .haveNameNotMatching(".*\\.(ClusterMain|JobOptions|KafkaOptions|SweepMain|SweepOptions)")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }

  /** These may give other bits on another machine, or add in no fixed order. */
  @Test
  void samplesDependOnNothingThatDiffersBetweenMachines() {
    Set<String> inexact =
        Set.of(
            "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "exp", "expm1", "log", "log10",
            "log1p", "pow", "hypot", "cbrt", "sinh", "cosh", "tanh", "random");
    noClasses()
        .that()
        .resideInAnyPackage(
            packages("kernels", "phy", "input", "scenario", "engine", "records", "operators"))
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "it is an inexact function of Math",
                call ->
                    call.getTargetOwner().isEquivalentTo(Math.class)
                        && inexact.contains(call.getName())))
        .check(CLASSES);
  }
}
