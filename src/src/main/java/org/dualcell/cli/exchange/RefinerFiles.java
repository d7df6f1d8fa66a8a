package org.dualcell.cli.exchange;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Indicators.Kind;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Services;
import org.dualcell.Snapshot;
import org.dualcell.spi.AtomicFile;

/** The files that tell an outside refiner or mesher what to do with a level's mesh. */
public final class RefinerFiles {
  private static final List<Kind> COLUMNS =
      List.of(Kind.ABSOLUTE, Kind.SIGNED, Kind.DISCRETIZATION, Kind.NONCONFORMITY, Kind.MODEL);

  private final Snapshot snapshot;
  private final Mesh mesh;
  private final Optional<MeshFile> input;
  private final SizeField sizes;
  private final double[] pieces;

  /** By vertex, the wanted length of its edges, in the files' unit. */
  private final double[] lengths;

  /** The unit of length of the file that the refiner works on, in the case's. */
  private final double unit;

  private interface Text {
    void writeTo(Writer writer) throws IOException;
  }

  /**
   * Writes nothing yet.
   *
   * @param marks if empty, the cells that the size field shrinks are marked
   * @param input the case's mesh, if it is as its file has it
   * @param degree that of the solution whose value the goals have
   */
  public RefinerFiles(
      Snapshot snapshot, Optional<Marks> marks, Optional<MeshFile> input, int degree) {
    this.snapshot = snapshot;
    this.input = input.filter(file -> file.mesh() == snapshot.mesh());
    mesh = snapshot.mesh();
    unit = this.input.isPresent() ? mesh.scale() : 1;
    sizes = new SizeField(snapshot, degree);
    lengths = DoubleStream.of(sizes.atVertices()).map(length -> length / unit).toArray();
    pieces =
        marks.isPresent()
            ? marks.get().pieces(mesh)
            : IntStream.range(0, mesh.cellCount()).mapToDouble(sizes::pieces).toArray();
  }

  /** By cell, the number of pieces to cut it into; 1 if it is not marked. */
  public double[] pieces() {
    return pieces.clone();
  }

  /** By vertex, the wanted length of its edges, in the case's unit. */
  public double[] sizes() {
    return sizes.atVertices();
  }

  /**
   * Writes each file atomically.
   *
   * @param place gives the path for a stem and an extension
   * @param written the level's mesh as it was saved, which numbers the cells if it is not the input
   */
  public void write(
      BiFunction<String, String, Path> place, Supplier<MeshFile> written, Services services)
      throws IOException {
    MeshFile file = input.orElseGet(written);
    CellNumbers cells = new CellNumbers(mesh, file);
    double[] limits =
        cells.merged(
            cell ->
                pieces[cell] > 1
                    ? mesh.measure(cell) / Math.pow(unit, mesh.dimension()) / pieces[cell]
                    : Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            Math::min);
    save(place.apply("indicators", "txt"), writer -> indicators(cells, writer));
    save(place.apply("marked", "txt"), writer -> marked(cells, limits, writer));
    // The other files are for meshers that have no lines.
    if (mesh.dimension() == 1) {
      return;
    }
    save(
        place.apply("refine", mesh.dimension() == 2 ? "area" : "vol"),
        writer -> limits(cells, limits, writer));
    save(place.apply("size", "pos"), writer -> sizeField(input.orElse(MeshFile.of(mesh)), writer));
    MeshFiles.write(
        MeshFile.of((unit == 1 ? mesh : mesh.scaled(1 / unit)).withoutShape()),
        place.apply("size", "mesh"),
        "medit",
        services);
    atVertices(
        "size",
        DoubleStream.of(lengths).mapToObj(length -> new double[] {length}).toArray(double[][]::new),
        place);
    atVertices("metric", sizes.tensors(unit), place);
  }

  /** Writes scalars or symmetric tensors for MMG, and as one array for FreeFem++. */
  private void atVertices(String stem, double[][] rows, BiFunction<String, String, Path> place)
      throws IOException {
    save(
        place.apply(stem, "sol"),
        writer -> {
          writer.write(
              "MeshVersionFormatted 2\nDimension "
                  + mesh.dimension()
                  + "\nSolAtVertices\n"
                  + rows.length
                  + (rows[0].length == 1 ? "\n1 1\n" : "\n1 3\n"));
          rows(rows, writer);
          writer.write("End\n");
        });
    save(
        place.apply(stem, "txt"),
        writer -> {
          writer.write(rows.length * rows[0].length + "\n");
          rows(rows, writer);
        });
  }

  private static void rows(double[][] rows, Writer writer) throws IOException {
    for (double[] row : rows) {
      writer.write(
          DoubleStream.of(row)
              .mapToObj(Double::toString)
              .collect(Collectors.joining(" ", "", "\n")));
    }
  }

  private static void save(Path file, Text text) throws IOException {
    AtomicFile.write(
        file,
        output -> {
          try (Writer writer =
              new BufferedWriter(new OutputStreamWriter(output, StandardCharsets.UTF_8))) {
            text.writeTo(writer);
          }
        });
  }

  private void indicators(CellNumbers cells, Writer writer) throws IOException {
    List<Estimate> goals = snapshot.level().goals();
    List<double[]> columns = new ArrayList<>();
    writer.write("# cell");
    for (int goal = 0; goal < goals.size(); goal++) {
      Indicators indicators = snapshot.analyses().get(goal).indicators();
      String prefix =
          goals.size() == 1 ? "" : goals.get(goal).name().replaceAll("[\\s\\p{Cntrl}]", "_") + ".";
      for (Kind kind : COLUMNS) {
        writer.write(" " + prefix + kind.name().toLowerCase(Locale.ROOT));
        columns.add(cells.merged(cell -> indicators.get(kind, cell), 0, Double::sum));
      }
    }
    writer.write('\n');
    for (int row = 0; row < cells.count(); row++) {
      writer.write(Long.toString(cells.number(row)));
      for (double[] column : columns) {
        writer.write(" " + column[row]);
      }
      writer.write('\n');
    }
  }

  private static void marked(CellNumbers cells, double[] limits, Writer writer) throws IOException {
    for (int row = 0; row < cells.count(); row++) {
      if (Double.isFinite(limits[row])) {
        writer.write(cells.number(row) + "\n");
      }
    }
  }

  private static void limits(CellNumbers cells, double[] limits, Writer writer) throws IOException {
    writer.write(cells.count() + "\n");
    for (int row = 0; row < cells.count(); row++) {
      writer.write(
          cells.number(row) + (Double.isFinite(limits[row]) ? " " + limits[row] : " -1") + "\n");
    }
  }

  private void sizeField(MeshFile placed, Writer writer) throws IOException {
    writer.write("View \"size\" {\n");
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      StringJoiner corners = new StringJoiner(",", mesh.dimension() == 2 ? "ST(" : "SS(", ")");
      StringJoiner values = new StringJoiner(",", "{", "};\n");
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        int vertex = mesh.vertex(cell, corner);
        for (int axis = 0; axis < 3; axis++) {
          corners.add(Double.toString(placed.position(vertex, axis) / unit));
        }
        values.add(Double.toString(lengths[vertex]));
      }
      writer.write(corners.toString() + values);
    }
    writer.write("};\n");
  }
}
