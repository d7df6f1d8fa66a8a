package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Part;
import org.dualcell.ReadOptions;
import org.dualcell.Services;
import org.dualcell.ShapeSamples;
import org.dualcell.Volumes;
import org.dualcell.adapters.jts.DualPolygons;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of other programs. */
class FormatsTest {
  private static final Path FORMATS = Samples.FORMS.resolveSibling("formats");

  private static final String DECK =
      """
      *Heading
      *Part, name="Plate A"
      *Include, input=parts/nodes.inc
      *Element, type=CPS4R
      1, 1, 2,
       3, 4
      *Elset, elset=_picked, internal, generate
      1, 999999999, 1
      *Solid Section, elset=_Picked, material=Steel
      *End Part
      *Assembly, name=Assembly
      *Instance, name=left, part="plate a"
      *End Instance
      ** It is moved, and then turned by a right angle about (2, 0).
      *Instance, name=right, part="Plate A"
      2., 0., 0.
      2., 0., 0., 2., 0., 1., -90.
      *End Instance
      *Nset, nset=floor, instance=left
      1, 2
      *Surface, type=ELEMENT,
       name=hot
      right._picked, S2
      *End Assembly
      """;

  @TempDir Path folder;

  static Stream<Arguments> files() throws IOException {
    return Files.readAllLines(FORMATS.resolve("expected.tsv")).stream()
        .skip(1)
        .filter(line -> !line.matches(".*\\.(med|xdmf)\t.*"))
        .map(line -> Arguments.of(List.of(line.split("\t", -1))));
  }

  private static MeshFile mesh(Path file, String tags) {
    Meshing meshing = Meshing.of(Services.load());
    ReadOptions options = new ReadOptions(false, tags, path -> {});
    return meshing
        .outline(file, options)
        .map(meshing::mesh)
        .orElseGet(() -> MeshFiles.read(file, Services.load(), options));
  }

  private MeshFile mesh(String name, String text) throws IOException {
    return mesh(Files.writeString(folder.resolve(name), text.replace(';', '\n')), "");
  }

  /** The measure of each part, by its label. */
  private static Map<String, Double> parts(Mesh mesh) {
    Map<String, Double> measures = new TreeMap<>();
    for (Part part : mesh.regions()) {
      measures.put(
          "region " + part.label(),
          rounded(
              IntStream.range(0, mesh.cellCount())
                  .filter(cell -> mesh.cellTags(cell).contains(part.tag()))
                  .mapToDouble(mesh::measure)));
    }
    for (Part part : mesh.boundaries()) {
      measures.put(
          part.label(),
          rounded(
              IntStream.range(0, mesh.facetCount())
                  .filter(facet -> mesh.facetTags(facet).contains(part.tag()))
                  .mapToDouble(mesh::facetMeasure)));
    }
    return measures;
  }

  private static double rounded(DoubleStream terms) {
    return (float) terms.sum();
  }

  @ParameterizedTest
  @MethodSource("files")
  void eachHasItsCountsAndItsMeasure(List<String> row) {
    Mesh mesh = mesh(FORMATS.resolve(row.get(0)), "").mesh();
    assertThat(mesh.measure()).isCloseTo(Double.parseDouble(row.get(5)), withinPercentage(1e-8));
    Map.of(
            2,
            mesh.dimension(),
            3,
            mesh.vertexCount(),
            4,
            mesh.cellCount(),
            6,
            mesh.boundaryFacetCount(),
            7,
            mesh.regions().size())
        .forEach(
            (column, count) -> {
              String expected = row.get(column);
              if (!expected.equals("-")) {
                int least = Integer.parseInt(expected.replace("+", ""));
                assertThat(count).isBetween(least, expected.endsWith("+") ? 2 * least : least);
              }
            });
  }

  @ParameterizedTest
  @CsvSource({
    "a.mesh,''",
    "a.meshb,''",
    "a.msh,freefem",
    "a.inp,''",
    "a.unv,''",
    "a.vtk,''",
    "a.vtk,vtk-binary"
  })
  void partsAndFieldsComeBackAndDamageIsNeverSilentOrForeign(String name, String format)
      throws IOException {
    Path path = folder.resolve(name);
    for (int seed = 0; seed < 6; seed++) {
      MeshFile file = Samples.random(seed, 2 + seed % 2, false);
      MeshFiles.write(file, path, format);
      MeshFile read = MeshFiles.read(path);
      assertThat(read.mesh().coordinates()).isEqualTo(file.mesh().coordinates());
      assertThat(read.mesh().cells()).isEqualTo(file.mesh().cells());
      assertThat(parts(read.mesh()).values())
          .containsExactlyInAnyOrderElementsOf(parts(file.mesh()).values());
      if (!name.matches("a.inp|a.msh")) {
        assertThat(read.vertexFields().values().iterator().next().values())
            .containsExactly(file.vertexFields().get("attribute1").values(), within(1e-5));
        assertThat(read.cellFields().values().iterator().next().values())
            .containsExactly(file.cellFields().get("attribute1").values(), within(1e-5));
      }
    }
    byte[] whole = Files.readAllBytes(path);
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      byte[] damaged =
          Arrays.copyOf(whole, trial % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      damaged[random.nextInt(damaged.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
      try {
        MeshFiles.read(Files.write(path, damaged));
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining("a.");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mesh", "a.meshb", "a.inp", "a.unv", "a.vtk"})
  void curvedEdgesComeBack(String name) {
    String nodes = "0 0 0;1 0 0;0 1 0;0.5 -0.1 0;0.6 0.6 0;0 0.5 0";
    for (String text :
        List.of(
            Samples.msh(nodes, "9 0 1 2 3 4 5 6"),
            Samples.msh(
                nodes + ";0 0 1;0 0 0.5;0 0.55 0.55;0.5 0 0.5", "11 0 1 2 3 7 4 5 6 8 9 10"))) {
      MeshFile file = Samples.read(text);
      MeshFiles.write(file, folder.resolve(name));
      assertThat(middles(MeshFiles.read(folder.resolve(name))))
          .isNotEmpty()
          .isEqualTo(middles(file));
    }
  }

  /** MMG would put those that are left out into the boundary part with their region's tag. */
  @Test
  void meditListsEachTriangleThatBoundsARegion() throws IOException {
    double[] points = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1};
    Mesh mesh =
        Mesh.builder(3, points, new int[] {0, 1, 2, 3, 0, 2, 1, 4})
            .region(1, "", 0)
            .region(2, "", 1)
            .boundary(1, "", 1, 2, 3)
            .build();
    Path path = folder.resolve("a.mesh");
    MeshFiles.write(MeshFile.of(mesh), path);
    List<String> lines = Files.readAllLines(path);
    assertThat(lines.subList(lines.indexOf("Triangles") + 2, lines.indexOf("Tetrahedra")))
        .map(line -> line.strip().split(" "))
        .map(row -> Stream.of(row).limit(3).sorted().collect(Collectors.joining()) + ":" + row[3])
        .containsExactlyInAnyOrder("234:1", "123:0", "124:0", "134:0", "125:0", "135:0", "235:0");
    assertThat(parts(MeshFiles.read(path).mesh())).isEqualTo(parts(mesh));
  }

  /** MMG reads version 2 only, and skips a table by the place that it gives for the next. */
  @Test
  void binaryMeditTablesAreLinkedByPlacesOfFourBytes() throws IOException {
    Path path = folder.resolve("a.meshb");
    MeshFiles.write(Samples.random(1, 3, false), path);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(path));
    bytes.order(bytes.getInt(0) == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    assertThat(bytes.getInt(4)).isEqualTo(2);
    assertThat(IntStream.iterate(8, at -> at > 0, at -> bytes.getInt(at + 4)).map(bytes::getInt))
        .containsExactly(3, 4, 6, 8, 54);
  }

  /** Reals grow to 8 bytes in version 2, places in 3, and integers in 4. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void binaryMeditIsReadInEachVersion(int version) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(256).putInt(1).putInt(version);
    int integer = version > 3 ? 8 : 4;
    int real = version > 1 ? 8 : 4;
    int head = version > 2 ? 12 : 8;
    IntConsumer integers =
        value -> bytes.put(ByteBuffer.allocate(8).putLong(value).array(), 8 - integer, integer);
    BiConsumer<Integer, Integer> table =
        (code, length) ->
            bytes.putInt(code).put(new byte[head - 8]).putInt(bytes.position() + 4 + length);
    table.accept(3, 4);
    bytes.putInt(2);
    table.accept(4, 4 * integer + 6 * real);
    integers.accept(3);
    for (float[] point : new float[][] {{0, 0}, {2, 0}, {0, 3}}) {
      for (float coordinate : point) {
        if (real == 4) {
          bytes.putFloat(coordinate);
        } else {
          bytes.putDouble(coordinate);
        }
      }
      integers.accept(0);
    }
    table.accept(6, 5 * integer);
    IntStream.of(1, 1, 2, 3, 7).forEach(integers);
    bytes.putInt(54).put(new byte[head - 4]);
    Path path = folder.resolve("a.meshb");
    Mesh mesh =
        MeshFiles.read(Files.write(path, Arrays.copyOf(bytes.array(), bytes.position()))).mesh();
    assertThat(mesh.measure()).isEqualTo(3);
    assertThat(mesh.cellTags(0)).containsExactly(7);
  }

  /** The place of the node on each edge, by its ends. */
  private static Map<List<Integer>, List<Float>> middles(MeshFile file) {
    ShapeSamples samples = file.mesh().shapeSamples().orElseThrow();
    int size = samples.dimension();
    return samples.edges().stream()
        .collect(
            Collectors.toMap(
                edge -> Stream.of(edge[0], edge[2]).sorted().toList(),
                edge ->
                    Arrays.stream(samples.points(), size * edge[1], size * edge[1] + size)
                        .mapToObj(value -> (float) value)
                        .toList()));
  }

  @Test
  void instancesArePlacedWithTheirSetsAndSurfaces() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("parts")).resolve("nodes.inc"),
        "*NODE\n1,,0\n2, 2.\n3, 2, 1\n4, , 1\n");
    MeshFile file = mesh("a.inp", DECK);
    assertThat(parts(file.mesh()))
        .isEqualTo(
            Map.of(
                "region left",
                2.0,
                "region right",
                2.0,
                "region Steel",
                4.0,
                "floor",
                2.0,
                "hot",
                1.0));
    assertThat(file.mesh().locate(2.5, -1.5)).isNotNegative();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.inp | *Include, input=../other.inp | outside the folder",
        "a.inp | *Include, input=link.inp | outside the folder",
        "a.inp | *Include, input=a.inp | includes itself",
        "a.inp | *Node;1,0,0;*Ngen;1,5 | line 3: *NGEN",
        "a.inp | *Element, type=XYZ9;1,2 | 'XYZ9' is unknown",
        "a.mesh | MeshVersionFormatted 2;Dimension 2;Vertices;2000000000;0 0 1; | count",
        "a.mesh | MeshVersionFormatted 2;Dimension 2;Vertices;1;0 0 1;1 0 1;End | count",
        "a.msh | 2000000000 1 0;0 0 1;1 0 1;0 1 1;1 2 3 0; | count",
        "a.vtk | # vtk DataFile Version 2.0;;ASCII;POINTS 700000000 float;0 0 0 | count",
        "a.vtk | # vtk DataFile Version 2.0;;ASCII;DIMENSIONS 900 900 300 | DIMENSIONS",
        "a.unv | -1;2477;1 0 0 0 0 0 0 2000000000;name;-1;-1 | count",
        "a.poly | 3 2;1 0,5 0,5;2 1 0;3 0 1;0;0 | decimal comma",
        "a.poly | 3 2;1 0 0;2 1 0;3 0 1;0;0;1;1 .1 .1 1;2 .2 .2 1 | more rows",
        "a.geojson | {\"type\": \"Polygon\", \"coordinates\":;[[[0,0],[1,0],[0,1],[0,2]]]} | line"
            + " 2: a ring"
      })
  void aRefusalNamesItsCause(String name, String text, String cause) throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    Files.createSymbolicLink(
        inner.resolve("link.inp"), Files.writeString(folder.resolve("other.inp"), "*Node\n"));
    assertThatThrownBy(() -> mesh("inner/" + name, text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, cause);
  }

  @Test
  void aSetOfNodesTakesWholeFacesAndKeepsApartFromItsNamesake() throws IOException {
    String nodes =
        IntStream.range(0, 8)
            .mapToObj(
                k -> (k + 1) + "," + ((k ^ (k >> 1)) & 1) + "," + ((k >> 1) & 1) + "," + (k >> 2))
            .collect(Collectors.joining(";"));
    MeshFile file =
        mesh(
            "a.inp",
            "*Part,name=p;*Node,nset=S;"
                + nodes
                + ";*Element,type=C3D8,elset=S;1,1,2,3,4,5,6,7,8;*End"
                + " Part;*Instance,name=i,part=p;*End"
                + " Instance;*Nset,nset=S,instance=i;1,2,3,4,5,6;");
    assertThat(parts(file.mesh())).isEqualTo(Map.of("region i.S", 1.0, "S", 2.0));
  }

  @Test
  void calculixCountsTheSidesOfAShellBeforeItsEdges() throws IOException {
    assertThat(
            parts(
                mesh(
                        "a.inp",
                        "*Node;1,0,0;2,3,0;3,0,4;*Element,type=S3;1,1,2,3;*Surface,name=a;1,S3;*Surface,name=b;1,E3;")
                    .mesh()))
        .isEqualTo(Map.of("a", 3.0, "b", 4.0));
  }

  @Test
  void tagsFromAnAttributeLeaveTheMarkers() throws IOException {
    Files.writeString(folder.resolve("a.node"), "3 2\n1 0 0\n2 2 0\n3 0 1\n");
    Files.writeString(folder.resolve("a.edge"), "1 1\n1 1 2 5\n");
    assertThat(
            parts(
                mesh(
                        Files.writeString(folder.resolve("a.ele"), "1 3 2\n1 1 2 3 8 9\n"),
                        "attribute1")
                    .mesh()))
        .isEqualTo(Map.of("region 8", 1.0, "5", 2.0));
  }

  @Test
  void aRegionRowWithOneValueLimitsTheArea() throws IOException {
    Mesh mesh =
        mesh("a.poly", "3 2;1 0 0;2 90 0;3 0 90;3 0;1 1 2;2 2 3;3 3 1;0;the regions;1;1 1 1 2")
            .mesh();
    assertThat(IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::measure).max().orElseThrow())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void aPolyFileMayNumberTheVerticesOtherwise() throws IOException {
    Files.writeString(folder.resolve("a.poly"), "3 2\n1 0 1\n2 0 0\n3 3 0\n1 1\n1 1 2 5\n0\n");
    Files.writeString(folder.resolve("a.node"), "3 2\n1 0 0\n2 3 0\n3 0 1\n");
    assertThat(parts(mesh("a.ele", "1 3;1 1 2 3;").mesh())).isEqualTo(Map.of("5", 1.0));
  }

  @Test
  void linesWithinPolygonsBecomeNamedParts() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.geojson"),
            """
            {"type": "FeatureCollection", "features": [
             {"type": "Feature", "properties": {"id": 1, "soil": "sand"}, "geometry": {"type": "MultiPolygon", "coordinates":
               [[[[0, 0], [4, 0], [4, 3], [0, 3], [0, 0]]], [[[4, 0], [5, 0], [4, 3], [4, 0]]]]}},
             {"type": "Feature", "properties": {"soil": "river"}, "geometry": {"type": "LineString", "coordinates": [[-4, -3], [4, 3, 9]]}},
             {"type": "Feature", "properties": null, "geometry": null}]}
            """);
    MeshFile read = mesh(file, "soil");
    assertThat(parts(read.mesh())).containsEntry("region sand", 13.5).containsEntry("river", 5.0);
    assertThat(read.warnings()).singleElement().asString().contains("degrees");
    assertThat(mesh(file, "").warnings().toString()).contains("id, soil");
    MeshFiles.write(read, file);
    assertThat(mesh(file, "").mesh().regions()).hasSize(read.mesh().vertexCount());
    assertThat(DualPolygons.of(read.mesh(), Volumes.VORONOI, 2154))
        .allMatch(volume -> volume.getSRID() == 2154);
  }

  @ParameterizedTest
  @ValueSource(strings = {"POLYGON ZM", "POLYGON", "POLYGONZM"})
  void wktMayHaveFourOrdinates(String type) throws IOException {
    assertThat(mesh("a.wkt", type + " ((0 0 1 2, 2 0 1 NaN, 0 1 1 2, 0 0 1 2))").mesh().measure())
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void anyArrayMayHoldTheTagsAndStaleFacetsAreDropped() throws IOException {
    Path file = folder.resolve("a.vtk");
    MeshFiles.write(
        Samples.read(Samples.msh("0 0 0;1 0 0;1 1 0;0 1 0", "1 1 4 1 3;2 1 1 1 2 3;2 1 1 1 3 4"))
            .withCellField("soil", 1, new double[] {0, -2}),
        file);
    assertThat(parts(mesh(file, "soil").mesh())).containsOnlyKeys("region 0", "region -2", "4");
    assertThatThrownBy(() -> mesh(file, "soyl")).hasMessageContaining("did you mean 'soil'");
    MeshFile edited =
        mesh("a.vtk", Files.readString(file).replace("3 0 1 2\n3 0 2 3", "3 0 1 3\n3 1 2 3"));
    assertThat(edited.warnings().toString()).contains("no longer fit");
  }

  @Test
  void aGmshFileThatLostItsFieldsSaysSo() throws IOException {
    MeshFiles.write(Samples.random(1, 2, false), folder.resolve("a.msh"));
    String text = Files.readString(folder.resolve("a.msh"));
    assertThat(Samples.read(text.substring(0, text.indexOf("$ElementData"))).warnings().toString())
        .contains("cut short");
  }
}
