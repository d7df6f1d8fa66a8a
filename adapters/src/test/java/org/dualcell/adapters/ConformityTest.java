package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.ReadOptions;
import org.dualcell.Services;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hanging nodes, loose cells and slits. */
class ConformityTest {
  @TempDir Path folder;

  /** Squares or cubes, each as its corner and its side. */
  private static List<double[]> tree(Random random, int dimension, int splits) {
    List<double[]> boxes = new ArrayList<>(List.of(new double[] {0, 0, 0, 1}));
    for (int split = 0; split < splits; split++) {
      List<double[]> large = boxes.stream().filter(box -> box[3] > 0.2).toList();
      double[] box = large.get(random.nextInt(large.size()));
      boxes.remove(box);
      double half = box[3] / 2;
      for (int k = 0; k < 1 << dimension; k++) {
        boxes.add(
            new double[] {
              box[0] + (k & 1) * half, box[1] + (k >> 1 & 1) * half, box[2] + (k >> 2) * half, half
            });
      }
    }
    Collections.shuffle(boxes, random);
    return boxes;
  }

  /** Each box has points of its own, turned and rounded to six digits, with a linear field. */
  private static String loose(List<double[]> boxes, int dimension) {
    int size = 1 << dimension;
    StringBuilder points = new StringBuilder();
    StringBuilder cells = new StringBuilder();
    StringBuilder field = new StringBuilder();
    for (int cell = 0; cell < boxes.size(); cell++) {
      double[] box = boxes.get(cell);
      cells.append('\n').append(size);
      for (int k = 0; k < size; k++) {
        double x = box[0] + (k & 1) * box[3];
        double y = box[1] + (k >> 1 & 1) * box[3];
        double turned = Math.cos(1) * x - Math.sin(1) * y;
        points.append(
            String.format(
                Locale.ROOT,
                "%.6f %.6f %.6f\n",
                turned,
                Math.sin(1) * x + Math.cos(1) * y,
                box[2] + (k >> 2) * box[3]));
        field.append(turned).append('\n');
        cells.append(' ').append(size * cell + k);
      }
    }
    int count = boxes.size();
    return "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS "
        + size * count
        + " float\n"
        + points
        + "CELLS "
        + count
        + " "
        + (size + 1) * count
        + cells
        + "\nCELL_TYPES "
        + count
        + (dimension == 2 ? "\n8" : "\n11").repeat(count)
        + "\nPOINT_DATA "
        + size * count
        + "\nSCALARS x float\nLOOKUP_TABLE default\n"
        + field;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aTreeOfLooseCellsHasOnlyItsOuterBoundary(int dimension) {
    for (int seed = 0; seed < 12; seed++) {
      MeshFile file =
          Samples.read(loose(tree(new Random(seed), dimension, 2 + seed / 2), dimension));
      Mesh mesh = file.mesh();
      assertThat(
              IntStream.range(0, mesh.boundaryFacetCount()).mapToDouble(mesh::facetMeasure).sum())
          .as("seed %d", seed)
          .isCloseTo(2 * dimension, within(1e-4));
      assertThat(mesh.measure()).isCloseTo(1, within(1e-4));
      assertThat(file.notes().toString()).contains("points of its own", "hanging nodes");
      for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
        assertThat(file.vertexFields().get("x").value(vertex, 0))
            .isCloseTo(mesh.coordinate(vertex, 0), within(1e-5));
      }
    }
  }

  @Test
  void warpedFacesWithHangingNodesAreRefused() {
    List<double[]> boxes = tree(new Random(0), 3, 2);
    String[] lines = loose(boxes, 3).split("\n", -1);
    for (int line = 5; line < 5 + 8 * boxes.size(); line++) {
      double[] point =
          Arrays.stream(lines[line].split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
      double x = Math.cos(1) * point[0] + Math.sin(1) * point[1];
      double y = Math.cos(1) * point[1] - Math.sin(1) * point[0];
      lines[line] = point[0] + " " + point[1] + " " + (point[2] + 0.2 * x * y);
    }
    assertThatThrownBy(() -> Samples.read(String.join("\n", lines)))
        .hasMessageContaining("cannot be made conforming");
  }

  /** A slit from the left to (2, 0), whose upper side has one more vertex. */
  @Test
  void aSlitStaysUnlessMergingIsAskedFor() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("slit.msh"),
            Samples.msh(
                "0 0 0;0 0 0;2 0 0;1 0 0;1 1 0;1 -1 0;3 0 0",
                "2 0 1 4 5;2 0 4 3 5;2 0 2 3 6;2 0 3 7 5;2 0 3 7 6"));
    MeshFile slit = MeshFiles.read(file);
    assertThat(slit.mesh().boundaryFacetCount()).isEqualTo(7);
    assertThat(slit.warnings().toString()).contains("touch without being joined", "--merge");
    MeshFile joined = MeshFiles.read(file, Services.load(), new ReadOptions(true, "", path -> {}));
    assertThat(joined.mesh().boundaryFacetCount()).isEqualTo(4);
    assertThat(joined.warnings()).isEmpty();
  }

  @Test
  void sidesThatShareOnlyTheirEndsAreJoinedAndKeepTheirParts() {
    Mesh mesh =
        Samples.read(
                Samples.msh(
                    "0 0 0;6 0 0;3 0 0;2 0 0;4 0 0;3 1 0;3 -1 0",
                    "1 1 9 1 3;1 1 9 3 2;2 1 1 1 3 6;2 1 1 3 2 6;2 1 2 1 4 7;2 1 2 4 5 7;2 1 2 5 2"
                        + " 7"))
            .mesh();
    assertThat(mesh.boundaryFacetCount()).isEqualTo(4);
    assertThat(IntStream.range(4, mesh.facetCount()).mapToDouble(mesh::facetMeasure).sum())
        .isEqualTo(6);
    assertThat(
            IntStream.range(0, mesh.cellCount())
                .filter(cell -> mesh.cellTags(cell).contains(1))
                .mapToDouble(mesh::measure)
                .sum())
        .isEqualTo(3);
  }

  @Test
  void aThinStripAndAThinNotchAreLeftAlone() {
    assertThat(Samples.read(Samples.msh("0 0 0;2 0 0;1 1e-8 0", "2 0 1 2 3")).notes()).isEmpty();
    assertThat(
            Samples.read(
                    Samples.msh(
                        "0 0 0;2 0 0;1 1e-4 0;1 1 0;1 -1 0;-1 0 0",
                        "2 0 1 3 4;2 0 1 2 5;2 0 1 4 6;2 0 1 5 6"))
                .notes())
        .isEmpty();
  }
}
