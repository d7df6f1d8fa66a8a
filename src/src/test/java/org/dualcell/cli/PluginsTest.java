package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Providers in jars of their own, sound and faulty. */
class PluginsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void compile() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Own.java"),
            """
            import org.dualcell.*;
            import org.dualcell.spi.*;
            public class Own implements MarkingStrategy {
              public String id() { return getClass().getSimpleName(); }
              public Marks mark(MarkingRequest request) { return Marks.of(3); }
              public static class Twin extends Own { public String id() { return "Own"; } }
              public static class Far extends Own {
                public Marks mark(MarkingRequest request) { return Marks.of(1 << 30); }
              }
              public static class Angry extends Own {
                public Marks mark(MarkingRequest request) { throw new IllegalStateException("no"); }
              }
              public static class Picky implements Refiner {
                public boolean supports(int dimension) { throw new IllegalStateException("no"); }
                public Refinement refine(RefinementRequest request) { return null; }
              }
              public static class Unborn extends Own { public Unborn() { throw new Error("no"); } }
              public static class Future extends Own {}
            }
            """);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    Outcome.ROOT.resolve("plugin/api/target/classes").toString(),
                    source.toString()))
        .isZero();
    Path future = folder.resolve("Own$Future.class");
    byte[] bytes = Files.readAllBytes(future);
    bytes[6] = 1;
    Files.write(future, bytes);
  }

  /** The option for a jar that declares one provider, and holds its class if there is one. */
  private static String plugin(String service, String name) throws IOException {
    Path jar = folder.resolve(name + ".jar");
    try (JarOutputStream output = new JarOutputStream(Files.newOutputStream(jar))) {
      output.putNextEntry(new JarEntry("META-INF/services/org.dualcell.spi." + service));
      output.write(name.getBytes(StandardCharsets.UTF_8));
      if (Files.exists(folder.resolve(name + ".class"))) {
        output.putNextEntry(new JarEntry(name + ".class"));
        Files.copy(folder.resolve(name + ".class"), output);
      }
    }
    return "--plugin=" + jar;
  }

  private static String marking(String name) throws IOException {
    return plugin("MarkingStrategy", name);
  }

  private static Outcome solve(String plugin, String assignment) throws IOException {
    return Outcome.of(
        "solve",
        Outcome.LSHAPE,
        marking("Own"),
        plugin,
        "--set",
        assignment,
        "--set=adapt.max-levels=1",
        "--refiner-files",
        "--out",
        folder.resolve("out"));
  }

  @Test
  void aJarThatRegistersNothingGetsANote() throws IOException {
    assertThat(Outcome.of("plugins", plugin("NoService", "Stray")).err())
        .contains("Stray.jar registers no provider");
    assertThat(Outcome.of("plugins", marking("Own")).err()).isEmpty();
  }

  @Test
  void listsProvidersWithTheirOrigin() throws IOException {
    Outcome outcome = Outcome.of("plugins", marking("Own"));
    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).contains("MeshFormat", "gmsh").containsPattern("Own +Own .*Own.jar");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Own$Future", "Own$Unborn", "Absent"})
  void aBrokenJarSparesTheOthers(String name) throws IOException {
    Outcome outcome = solve(marking(name), "adapt.marking=Own");
    assertThat(outcome.err()).containsPattern("warning: .*\\Q" + name + ".jar");
    assertThat(Files.readAllLines(folder.resolve("out/marked.txt")))
        .containsExactly(Long.toString(MeshFiles.read(Outcome.LSHAPE_MESH).cellNumber(3)));
  }

  @ParameterizedTest
  @CsvSource({
    "MarkingStrategy, Own$Far, adapt.marking=Far",
    "MarkingStrategy, Own$Angry, adapt.marking=Angry",
    "Refiner, Own$Picky, adapt.refiner=Own$Picky"
  })
  void aFaultyProviderIsNamed(String service, String name, String choice) throws IOException {
    Outcome outcome = solve(plugin(service, name), choice);
    assertThat(outcome.err()).contains("error: ", name);
    assertThat(outcome.status()).isEqualTo(2);
  }

  @Test
  void refusesADuplicateThatIsNotInUse() throws IOException {
    solve(marking("Own$Twin"), "adapt.tolerance=1").isRefusal("(Own$Twin)", "same id as Own;");
  }

  @Test
  void refusesWhatIsNoJar() {
    Outcome.of("plugins", "--plugin", folder.resolve("none.jar"))
        .isRefusal("none.jar", "no such file");
    Outcome.of("plugins", "--plugin", Outcome.LSHAPE).isRefusal("lshape.toml", "as a jar");
  }
}
