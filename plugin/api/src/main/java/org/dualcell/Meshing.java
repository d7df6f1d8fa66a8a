package org.dualcell;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.Mesher;
import org.dualcell.spi.MeshingRequest;

/**
 * Makes boundary-conforming Delaunay meshes in 2D, through the {@link Mesher} {@code tinfour} or
 * one that is given. Immutable: each {@code with} method returns a new instance.
 */
public final class Meshing {
  /** Above this angle, in degrees, Delaunay refinement seldom ends. */
  private static final int GREATEST_ANGLE = 33;

  private final Mesher mesher;
  private final MeshingRequest request;

  private Meshing(Mesher mesher, MeshingRequest request) {
    this.mesher = mesher;
    this.request = request;
  }

  /** Meshes with the default mesher among the providers, and its default size and angle. */
  public static Meshing of(Services services) {
    return of(services.find(Mesher.class, "tinfour"));
  }

  /** Meshes with this mesher, and its default size and angle. */
  public static Meshing of(Mesher mesher) {
    return new Meshing(mesher, new MeshingRequest(OptionalDouble.empty(), OptionalDouble.empty()));
  }

  /** Sets the greatest length of an edge. */
  public Meshing withSize(double size) {
    if (!(size > 0 && Double.isFinite(size))) {
      throw new InputException("the size is " + size + "; give a positive length");
    }
    return new Meshing(mesher, new MeshingRequest(OptionalDouble.of(size), request.minAngle()));
  }

  /** Sets the least angle, from 0 to 33 degrees. Cells in sharp corners may fall below it. */
  public Meshing withMinAngle(double degrees) {
    if (!(degrees >= 0 && degrees <= GREATEST_ANGLE)) {
      throw new InputException(
          "a least angle of "
              + degrees
              + " degrees cannot be reached; choose one from 0 to "
              + GREATEST_ANGLE);
    }
    return new Meshing(mesher, new MeshingRequest(request.size(), OptionalDouble.of(degrees)));
  }

  /** The outline in a file, or nothing if the file is of another kind, such as a mesh. */
  public Optional<Outline> outline(Path file) {
    return outline(file, ReadOptions.DEFAULT);
  }

  /** As {@link #outline(Path)}, with some choices. */
  public Optional<Outline> outline(Path file, ReadOptions options) {
    if (Files.isDirectory(file)) {
      return Optional.empty();
    }
    try (MeshReadRequest source = MeshReadRequest.open(file, options)) {
      return mesher.read(source);
    } catch (IOException fault) {
      throw MeshFiles.failure("read", file.toString(), "there is no such file", fault);
    }
  }

  /** The same for a stream, whose name serves for messages and for its extension. */
  public Optional<Outline> outline(InputStream input, String name, ReadOptions options) {
    try {
      return mesher.read(MeshReadRequest.of(input, name, options));
    } catch (IOException fault) {
      throw MeshFiles.failure("read", name, "there is no such file", fault);
    }
  }

  /**
   * A mesh of any dimension that was built from arrays, mended and warned of as one that is read.
   *
   * @param name starts the message of a fault
   */
  public MeshFile imported(MeshFile content, String name, ReadOptions options) {
    return mesher.imported(content, name, options);
  }

  /** The points of a GIS layer with their properties, if the mesher reads that kind of file. */
  public Optional<PointLayer> points(Path file) {
    try (MeshReadRequest source = MeshReadRequest.open(file)) {
      return mesher.readPoints(source);
    } catch (IOException fault) {
      throw MeshFiles.failure("read", file.toString(), "there is no such file", fault);
    }
  }

  /** Meshes an outline, whose points keep their coordinates exactly. Faults name the outline. */
  public MeshFile mesh(Outline outline) {
    return naming(outline.name(), () -> mesher.mesh(outline, request));
  }

  /**
   * Makes a mesh conforming Delaunay, and brings it to the size and angle if they were set. It
   * keeps vertices, tags, shape and remarks, and notes what else is lost. Faults start with the
   * name.
   */
  public MeshFile improve(MeshFile content, String name) {
    Mesh mesh = content.mesh();
    if (mesh.dimension() != 2) {
      throw new InputException(
          name + " is a 3D mesh, and meshing is for 2D only; use Gmsh or TetGen");
    }
    MeshFile improved = naming(name, () -> mesher.improve(mesh, request));
    List<String> notes = new ArrayList<>(content.notes());
    notes.addAll(improved.notes());
    if (!content.vertexFields().isEmpty() || !content.cellFields().isEmpty()) {
      notes.add("the fields of " + name + " were not carried over");
    }
    if (IntStream.range(0, mesh.vertexCount())
        .anyMatch(vertex -> content.position(vertex, 2) != 0)) {
      notes.add("the new mesh lies in the plane z = 0");
    }
    return improved
        .withShape(ShapeSamples.inherited(mesh, improved.mesh()))
        .withRemarks(
            notes,
            Stream.concat(content.warnings().stream(), improved.warnings().stream()).toList());
  }

  private static MeshFile naming(String name, Supplier<MeshFile> work) {
    try {
      return work.get();
    } catch (InputException fault) {
      throw new InputException(name + ": " + fault.getMessage(), fault);
    }
  }
}
