package org.dualcell.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

/** Every arrow points at the api, and the libraries leave the process to their host. */
class ArchitectureTest {
  private static final JavaClasses API = module("plugin/api");
  private static final JavaClasses ENGINE = module("plugin/engine");
  private static final JavaClasses ADAPTERS = module("adapters");
  private static final JavaClasses CLI = module("src");

  private static JavaClasses module(String folder) {
    return new ClassFileImporter()
        .importPath(Outcome.ROOT.resolve(folder).resolve("target/classes"));
  }

  private static void usesOnlyTheApiAnd(JavaClasses module, String... packages) {
    String[] allowed =
        Stream.concat(
                Stream.of("java..", "org.jspecify..", "org.dualcell", "org.dualcell.spi"),
                Stream.of(packages))
            .toArray(String[]::new);
    classes().should().onlyDependOnClassesThat().resideInAnyPackage(allowed).check(module);
  }

  @Test
  void theApiStandsAlone() {
    usesOnlyTheApiAnd(API);
  }

  @Test
  void theEngineKnowsOnlyTheApi() {
    usesOnlyTheApiAnd(ENGINE, "org.dualcell.engine..", "org.apache.commons.math3..");
  }

  @Test
  void caseFilesKnowOnlyTheApi() {
    usesOnlyTheApiAnd(
        module("plugin/cases"),
        "org.dualcell.cases..",
        "org.tomlj",
        "io.airlift.compress.zstd",
        "org.objectweb.asm",
        "org.apache.commons.math3..");
  }

  @Test
  void theAdaptersKnowOnlyTheApi() {
    usesOnlyTheApiAnd(
        ADAPTERS,
        "org.dualcell.adapters..",
        "javax.xml..",
        "org.xml.sax..",
        "org.tinfour..",
        "com.fasterxml.jackson.core..",
        "org.locationtech.jts..");
  }

  @Test
  void theCommandLineReachesTheRestOnlyAsServices() throws Exception {
    usesOnlyTheApiAnd(
        CLI,
        "org.dualcell.cli..",
        "org.dualcell.results",
        "picocli",
        "org.dualcell.cases",
        "com.fasterxml.jackson.core..",
        "org.dualcell.cases.fit",
        "org.apache.commons.math3.util",
        "org.apache.commons.math3.linear");
    Document pom =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(Outcome.ROOT.resolve("src/pom.xml").toFile());
    for (String artifact : List.of("dualcell-engine", "dualcell-adapters")) {
      assertThat(
              XPathFactory.newInstance()
                  .newXPath()
                  .evaluate("//dependency[artifactId='" + artifact + "']/scope", pom))
          .isEqualTo("runtime");
    }
  }

  @Test
  void theCommandLinesPackagesFormNoCycle() {
    slices().matching("org.dualcell.(**)").should().beFreeOfCycles().check(CLI);
  }

  @Test
  void librariesNeverPrintOrExit() {
    for (JavaClasses library : List.of(API, ENGINE, ADAPTERS)) {
      NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(library);
      noClasses()
          .should()
          .callMethod(System.class, "exit", int.class)
          .orShould()
          .callMethod(Runtime.class, "exit", int.class)
          .orShould()
          .callMethod(Runtime.class, "halt", int.class)
          .check(library);
    }
  }

  @Test
  void apiAndEngineNeitherDrawNorLog() {
    for (JavaClasses library : List.of(API, ENGINE)) {
      noClasses()
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("java.awt..", "java.util.logging..")
          .orShould()
          .dependOnClassesThat()
          .areAssignableTo(System.Logger.class)
          .check(library);
    }
  }
}
