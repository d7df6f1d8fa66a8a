package org.dualcell.cases.datafile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.dualcell.InputException;

/** Reads a whole data file, which may be gzipped. */
final class DataBytes {
  private DataBytes() {}

  static byte[] of(Path file, int mostMegabytes) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream input =
            file.toString().toLowerCase(Locale.ROOT).endsWith(".gz")
                ? new GZIPInputStream(raw)
                : raw) {
      byte[] bytes = input.readNBytes(mostMegabytes * 1_000_000 + 1);
      if (bytes.length > mostMegabytes * 1_000_000) {
        throw new InputException(
            file + " is past the limit of " + mostMegabytes + " MB; crop it or thin it out");
      }
      return bytes;
    } catch (IOException fault) {
      throw new InputException(
          "cannot read "
              + file
              + ": "
              + (fault instanceof NoSuchFileException
                  ? "there is no such file; check the path"
                  : fault.getMessage()),
          fault);
    }
  }
}
