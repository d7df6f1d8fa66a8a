package org.dualcell.cases.datafile;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.dualcell.InputException;
import org.jspecify.annotations.Nullable;

/** Reads a whole data file, which may be gzipped. */
final class DataBytes {
  private DataBytes() {}

  static boolean gzipped(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  static byte[] of(Path file, int mostMegabytes) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream input = gzipped(file) ? new GZIPInputStream(raw) : raw) {
      byte[] bytes = input.readNBytes(mostMegabytes * 1_000_000 + 1);
      if (bytes.length > mostMegabytes * 1_000_000) {
        throw new InputException(
            file + " is past the limit of " + mostMegabytes + " MB; crop it or thin it out");
      }
      return bytes;
    } catch (IOException fault) {
      throw unreadable(file, fault);
    }
  }

  static InputException unreadable(Path file, @Nullable IOException fault) {
    String cause;
    if (fault instanceof NoSuchFileException) {
      cause = "there is no such file; check the path";
    } else if (fault instanceof EOFException || fault instanceof ZipException) {
      cause = "it is no gzip file, or is cut short; copy it again";
    } else if (fault instanceof AccessDeniedException) {
      cause = "permission is denied; make it readable";
    } else {
      cause =
          Files.isDirectory(file)
              ? "it is a folder; name a file"
              : "the system fails to read it; copy it again";
    }
    InputException refusal = new InputException("cannot read " + file + ": " + cause);
    refusal.initCause(fault);
    return refusal;
  }
}
