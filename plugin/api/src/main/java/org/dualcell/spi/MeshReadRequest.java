package org.dualcell.spi;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.dualcell.InputException;
import org.dualcell.ReadOptions;
import org.jspecify.annotations.Nullable;

/** The file or stream that a format is to read. */
public final class MeshReadRequest implements Closeable {
  private static final int START_BYTES = 8192;

  private final String name;
  private final @Nullable Path file;
  private final InputStream input;
  private final String start;
  private final ReadOptions options;

  private MeshReadRequest(String name, @Nullable Path file, InputStream raw, ReadOptions options)
      throws IOException {
    this.name = name;
    this.options = options;
    this.file = file;
    InputStream bytes = new BufferedInputStream(raw);
    bytes.mark(2);
    boolean gzip = bytes.read() == 0x1f && bytes.read() == 0x8b;
    bytes.reset();
    input = gzip ? new BufferedInputStream(new GZIPInputStream(bytes, 1 << 16)) : bytes;
    input.mark(START_BYTES);
    start = TextEncoding.decode(input.readNBytes(START_BYTES));
    input.reset();
  }

  /** Opens a file. */
  public static MeshReadRequest open(Path file) throws IOException {
    return open(file, ReadOptions.DEFAULT);
  }

  /** Opens a file that is to be read with some choices. */
  public static MeshReadRequest open(Path file, ReadOptions options) throws IOException {
    InputStream raw = Files.newInputStream(file);
    try {
      return new MeshReadRequest(file.toString(), file, raw, options);
    } catch (IOException fault) {
      raw.close();
      throw fault;
    }
  }

  /** Takes a stream, with the name by which messages call it. */
  public static MeshReadRequest of(InputStream input, String name) throws IOException {
    return of(input, name, ReadOptions.DEFAULT);
  }

  /** The same for one that is to be read with some choices. */
  public static MeshReadRequest of(InputStream input, String name, ReadOptions options)
      throws IOException {
    return new MeshReadRequest(name, null, input, options);
  }

  /** How messages call the input. */
  public String name() {
    return name;
  }

  /** The ending of the name before any .gz, in lower case and without the dot. */
  public String extension() {
    return FileSet.extension(name).toLowerCase(Locale.ROOT);
  }

  /** The first few thousand bytes as text. */
  public String start() {
    return start;
  }

  /** The content from its first byte, unpacked if it is gzip. It can be read once. */
  public InputStream input() {
    return input;
  }

  /**
   * The existing file with the same stem and another ending, with or without .gz; never one for a
   * stream.
   */
  public Optional<Path> sibling(String extension) {
    Path own = file;
    if (own == null) {
      return Optional.empty();
    }
    boolean compressed = FileSet.compressed(name);
    Optional<Path> found =
        Stream.of(
                FileSet.sibling(own, extension, compressed),
                FileSet.sibling(own, extension, !compressed))
            .filter(Files::isRegularFile)
            .findFirst();
    found.ifPresent(options.companions());
    return found;
  }

  /** The file, unless this is a stream. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** The user's choices. */
  public ReadOptions options() {
    return options;
  }

  /**
   * A file that the content names, such as an included one, relative to this file's folder.
   *
   * @param fault makes the error, with the place of the name, if the file is missing or lies
   *     outside that folder's tree
   */
  public Path reference(String path, Function<String, InputException> fault) {
    Path own = file;
    if (own == null) {
      throw fault.apply("it names '" + path + "', which a stream cannot reach; read it as a file");
    }
    try {
      Path folder = own.toAbsolutePath().resolveSibling(".").toRealPath();
      Path target = folder.resolve(path.replace('\\', '/')).normalize();
      if (!target.startsWith(folder) || !target.toRealPath().startsWith(folder)) {
        throw fault.apply(
            "'"
                + path
                + "' lies outside the folder of the mesh, and is not read; move it into that"
                + " folder, and name it by a relative path");
      }
      if (Files.isRegularFile(target)) {
        Path found = own.resolveSibling(folder.relativize(target));
        options.companions().accept(found);
        return found;
      }
    } catch (IOException | InvalidPathException missing) {
      // It is refused below, as a folder is.
    }
    throw fault.apply("there is no file '" + path + "'; put it beside the mesh");
  }

  /** Closes the file or stream. */
  @Override
  public void close() throws IOException {
    input.close();
  }
}
