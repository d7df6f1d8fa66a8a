package org.dualcell.spi;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The file or stream that a format is to read. */
public final class MeshReadRequest implements Closeable {
  private static final int START_BYTES = 8192;

  private final String name;
  private final @Nullable Path file;
  private final InputStream input;
  private final String start;

  private MeshReadRequest(String name, @Nullable Path file, InputStream raw) throws IOException {
    this.name = name;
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
    InputStream raw = Files.newInputStream(file);
    try {
      return new MeshReadRequest(file.toString(), file, raw);
    } catch (IOException fault) {
      raw.close();
      throw fault;
    }
  }

  /** Takes a stream, with the name by which messages call it. */
  public static MeshReadRequest of(InputStream input, String name) throws IOException {
    return new MeshReadRequest(name, null, input);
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
    return Stream.of(
            FileSet.sibling(own, extension, compressed),
            FileSet.sibling(own, extension, !compressed))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** Closes the file or stream. */
  @Override
  public void close() throws IOException {
    input.close();
  }
}
