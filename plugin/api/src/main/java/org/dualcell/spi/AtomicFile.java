package org.dualcell.spi;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file so that other programs see either its old or its complete new content. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Produces the bytes of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a buffered stream, which it may close. */
    void writeTo(OutputStream output) throws IOException;
  }

  /**
   * Writes a temporary file beside the target, with the permissions of any new file, and moves it
   * there. On failure the target is untouched and the temporary file is removed. A symbolic link to
   * a file is followed; a device or pipe is written directly.
   */
  public static void write(Path file, Content content) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      fill(file, content, StandardOpenOption.WRITE);
      return;
    }
    Path target = Files.exists(file) ? file.toRealPath() : file;
    Path temporary =
        target.resolveSibling(
            ".dualcell-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      fill(temporary, content, StandardOpenOption.CREATE_NEW);
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  private static void fill(Path file, Content content, StandardOpenOption option)
      throws IOException {
    try (OutputStream output =
        new BufferedOutputStream(Files.newOutputStream(file, option), 1 << 16)) {
      content.writeTo(output);
    }
  }
}
