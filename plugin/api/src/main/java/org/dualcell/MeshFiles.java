package org.dualcell;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/**
 * Reads and writes mesh files through the {@link MeshFormat} providers. Every fault, of a file's
 * content or of the file system, is an {@link InputException} that names the file.
 */
public final class MeshFiles {
  private MeshFiles() {}

  /**
   * Reads a file, which may be gzip, or the Triangle or TetGen set that it belongs to. The content
   * decides the format, and failing that the extension.
   */
  public static MeshFile read(Path file) {
    return read(file, Services.load());
  }

  /** As {@link #read(Path)}, with the given providers. */
  public static MeshFile read(Path file, Services services) {
    return read(file, services, ReadOptions.DEFAULT);
  }

  /** As {@link #read(Path)}, with the given providers and choices. */
  public static MeshFile read(Path file, Services services, ReadOptions options) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a folder; name a mesh file in it");
    }
    try (MeshReadRequest request = MeshReadRequest.open(file, options)) {
      return read(request, services);
    } catch (IOException fault) {
      throw failure("read", file.toString(), "there is no such file", fault);
    }
  }

  /** The values in a file of points without cells, such as a .node file; nothing for a mesh. */
  public static Optional<PointValues> points(Path file, Services services) {
    try (MeshReadRequest request = MeshReadRequest.open(file)) {
      for (MeshFormat format : formats(services)) {
        Optional<PointValues> points = format.points(request);
        if (points.isPresent()) {
          return points;
        }
      }
      return Optional.empty();
    } catch (IOException fault) {
      throw failure("read", file.toString(), "there is no such file", fault);
    }
  }

  /** Reads a stream and leaves it open. The name serves for messages and for its extension. */
  public static MeshFile read(InputStream input, String name) {
    return read(input, name, Services.load());
  }

  /** As {@link #read(InputStream, String)}, with the given providers. */
  public static MeshFile read(InputStream input, String name, Services services) {
    return read(input, name, services, ReadOptions.DEFAULT);
  }

  /** As {@link #read(InputStream, String)}, with the given providers and choices. */
  public static MeshFile read(
      InputStream input, String name, Services services, ReadOptions options) {
    try {
      return read(MeshReadRequest.of(input, name, options), services);
    } catch (IOException fault) {
      throw failure("read", name, "there is no such file", fault);
    }
  }

  /**
   * Writes in the format that the extension implies; see {@link #write(MeshFile, Path, String)}.
   */
  public static List<String> write(MeshFile content, Path file) {
    return write(content, file, "");
  }

  /**
   * Writes each file atomically, with gzip if the name ends in .gz.
   *
   * @param format a provider's id, such as {@code gmsh}, or an id and a variant, such as {@code
   *     gmsh-4.1-binary}; if empty, the extension decides
   * @return a note on each thing that the format could not hold
   */
  public static List<String> write(MeshFile content, Path file, String format) {
    return write(content, file, format, Services.load());
  }

  /** As {@link #write(MeshFile, Path, String)}, with the given providers. */
  public static List<String> write(MeshFile content, Path file, String format, Services services) {
    Choice choice = choose(content, file, format, services);
    try {
      return List.copyOf(choice.format.write(choice.request));
    } catch (IOException fault) {
      throw failure("write", file.toString(), "its folder does not exist", fault);
    }
  }

  /**
   * Whether {@link #write(MeshFile, Path, String, Services)} writes the control volumes in place of
   * the mesh.
   */
  public static boolean writesDual(MeshFile content, Path file, String format, Services services) {
    Choice choice = choose(content, file, format, services);
    return choice.format.writesDual(choice.request.variant());
  }

  private record Choice(MeshFormat format, MeshWriteRequest request) {}

  private static Choice choose(MeshFile content, Path file, String format, Services services) {
    List<MeshFormat> formats = formats(services);
    int dimension = content.mesh().dimension();
    MeshWriteRequest request = new MeshWriteRequest(content, file, "");
    MeshFormat chosen;
    if (format.isEmpty()) {
      chosen =
          byExtension(formats, request.extension(), file + ": its extension names no format")
              .max(Comparator.comparing(candidate -> candidate.supports(dimension)))
              .orElseThrow();
    } else {
      chosen = byName(formats, format);
      if (!format.equals(chosen.id())) {
        request = new MeshWriteRequest(content, file, format.substring(chosen.id().length() + 1));
      }
    }
    if (!chosen.supports(dimension)) {
      throw new InputException(
          file
              + ": the "
              + chosen.id()
              + " format cannot hold a "
              + dimension
              + "D mesh; choose another format");
    }
    return new Choice(chosen, request);
  }

  private static MeshFile read(MeshReadRequest request, Services services) throws IOException {
    if (request.start().isEmpty()) {
      throw new InputException(request.name() + " is empty; export the mesh again");
    }
    List<MeshFormat> formats = formats(services);
    for (MeshFormat format : formats) {
      if (format.recognizes(request.start())
          && (!format.borrowsExtensions() || format.extensions().contains(request.extension()))) {
        return format.read(request);
      }
    }
    if (request.extension().equals("wkt")) {
      throw new InputException(
          request.name() + " is an outline, which must be meshed first; run 'dualcell mesh' on it");
    }
    return byExtension(formats, request.extension(), request.name() + " is in no known mesh format")
        .findFirst()
        .orElseThrow()
        .read(request);
  }

  private static List<MeshFormat> formats(Services services) {
    List<MeshFormat> formats = services.all(MeshFormat.class);
    if (formats.isEmpty()) {
      throw new InputException(
          "no mesh format was found; put dualcell-adapters on the class path or module path");
    }
    return formats;
  }

  /** At least one format, or else the fault. */
  private static Stream<MeshFormat> byExtension(
      List<MeshFormat> formats, String extension, String fault) {
    List<MeshFormat> found =
        formats.stream()
            .filter(
                format -> !format.borrowsExtensions() && format.extensions().contains(extension))
            .toList();
    if (found.isEmpty() && List.of("med", "rmed", "xdmf", "xmf").contains(extension)) {
      throw new InputException(
          fault
              + ", since the optional module dualcell-hdf is missing; put its jars on the class"
              + " path, or for java -jar beside that jar. In a checkout, the dualcell script builds"
              + " them into adapters/hdf/target/lib when it is given this file");
    }
    if (found.isEmpty()) {
      throw new InputException(
          formats.stream()
              .map(format -> format.id() + " (." + String.join(", .", format.extensions()) + ")")
              .collect(Collectors.joining(", ", fault + "; use one of ", "")));
    }
    return found.stream();
  }

  private static MeshFormat byName(List<MeshFormat> formats, String name) {
    Map<String, MeshFormat> named = new LinkedHashMap<>();
    for (MeshFormat format : formats) {
      List<String> names = new ArrayList<>(List.of(format.id()));
      format.variants().forEach(variant -> names.add(format.id() + "-" + variant));
      for (String own : names) {
        MeshFormat other = named.put(own, format);
        if (other != null && own.equals(name)) {
          throw new ProviderException(
              format, "has the same name as " + other.getClass().getName() + "; remove one", null);
        }
      }
    }
    MeshFormat found = named.get(name);
    if (found == null) {
      throw new InputException(Spelling.unknown("format", name, named.keySet()));
    }
    return found;
  }

  static InputException failure(String action, String name, String missing, IOException fault) {
    String cause = String.valueOf(fault.getMessage());
    if (fault instanceof NoSuchFileException) {
      cause = missing + "; check the path";
    } else if (fault instanceof AccessDeniedException) {
      cause = "permission denied; check the permissions of the file and its folder";
    } else if (fault instanceof EOFException || fault instanceof ZipException) {
      cause = "the compressed data are cut short or damaged; copy or export the file again";
    }
    return new InputException("cannot " + action + " " + name + ": " + cause, fault);
  }
}
