package org.dualcell.spi;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.dualcell.MeshFile;

/**
 * What a format is to write. Its methods write atomically, and with gzip if the name ends in .gz.
 *
 * @param content the mesh and its fields
 * @param file the target; of a set of files, any one
 * @param variant one of {@link MeshFormat#variants()}, or empty for the format's default
 */
public record MeshWriteRequest(MeshFile content, Path file, String variant) {
  /** The ending of a file's name before any .gz, in lower case and without the dot. */
  public String extension() {
    return FileSet.extension(file.toString()).toLowerCase(Locale.ROOT);
  }

  /** Writes the target. */
  public void write(AtomicFile.Content bytes) throws IOException {
    write(file, bytes);
  }

  /** Writes the file that has the target's stem and another ending. */
  public void writeSibling(String extension, AtomicFile.Content bytes) throws IOException {
    write(FileSet.sibling(file, extension, FileSet.compressed(file.toString())), bytes);
  }

  private static void write(Path target, AtomicFile.Content bytes) throws IOException {
    if (!FileSet.compressed(target.toString())) {
      AtomicFile.write(target, bytes);
      return;
    }
    AtomicFile.write(
        target,
        output -> {
          try (OutputStream packed = new GZIPOutputStream(output, 1 << 16)) {
            bytes.writeTo(packed);
          }
        });
  }
}
