package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases on the meshes of other programs, and in the encodings of other systems. */
class ImportTest {
  private static final String CASE =
      "mesh = 'a.vtu'\nboundary.\"%s\".value = 2\nboundary.default.flux = 0\n";

  @TempDir Path folder;

  private Outcome solve(String part, byte[] text) throws IOException {
    MeshFiles.write(
        MeshFile.of(
            Mesh.builder(2, new double[] {0, 0, 1, 0, 0, 1}, new int[] {0, 1, 2})
                .boundary(1, part, 0, 1)
                .build()),
        folder.resolve("a.vtu"));
    return Outcome.of("solve", Files.write(folder.resolve("case.toml"), text), "--out", folder);
  }

  @Test
  void namesMatchInEitherNormalisation() throws IOException {
    solve("entre\u0301e", CASE.formatted("entrée").getBytes(StandardCharsets.UTF_8));
    assertThat(Figures.in(folder).last("value")).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,стенка", "Shift_JIS,表面", "GBK,入口"})
  void aLegacyEncodingIsNamedAsTheCauseAndMayBeDeclared(String encoding, String name)
      throws IOException {
    String text = CASE.formatted(name);
    assertThat(solve(name, text.getBytes(Charset.forName(encoding))).err())
        .contains("case.toml:2: the file is not in UTF-8");
    assertThat(
            solve(name, ("# coding: " + encoding + "\n" + text).getBytes(Charset.forName(encoding)))
                .status())
        .isZero();
  }

  /** The series for the torsion of a 2 by 1 rectangle gives 0.1143408. */
  @Test
  void hangingNodesAreNoBoundary() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.toml"),
            "mesh = '"
                + Outcome.ROOT.resolve("testdata/formats/hanging.vtu")
                + "'\nequation.source = 1\nadapt = {target = 'corrected', tolerance = 1e-5}");
    assertThat(Outcome.of("solve", file, "--out", folder).err()).contains("hanging nodes");
    assertThat(Figures.in(folder).last("corrected")).isCloseTo(0.1143408, within(1e-5));
  }

  @Test
  void aDualIsCountedAsOne() {
    assertThat(
            Outcome.of(
                    "convert",
                    Outcome.ROOT.resolve("testdata/formats/plate_gmsh.unv"),
                    folder.resolve("a.geojson"))
                .out())
        .contains("27 control volumes");
  }
}
