package org.dualcell.cli.output;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dualcell.InputException;

/**
 * Keeps other commands out of an output folder. The system drops the lock with its process, so a
 * kill leaves nothing in the way.
 */
public final class FolderLock implements AutoCloseable {
  private static final String NAME = ".dualcell.lock";

  /**
   * A process loses its lock when it closes any channel to the file, so it must not open a second.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  /** The folders that were made for it, the innermost first. */
  private final List<Path> made = new ArrayList<>();

  /**
   * Makes the folder, and locks it.
   *
   * @throws InputException if it is in use, or cannot be written
   */
  public FolderLock(Path folder) {
    Path existing = folder.toAbsolutePath();
    for (;
        !Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null;
        existing = existing.getParent()) {
      made.add(existing);
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new InputException(
          OutputFolder.cannotWrite(folder, existing + " is no writable folder"));
    }
    try {
      file =
          Files.createDirectories(folder.toAbsolutePath().normalize()).toRealPath().resolve(NAME);
      channel = lock(folder, file);

    } catch (IOException fault) {
      throw new InputException(OutputFolder.cannotWrite(folder, fault.getMessage()), fault);
    }
  }

  private static FileChannel lock(Path folder, Path file) throws IOException {
    if (HELD.add(file)) {
      boolean locked = false;
      try {
        FileChannel channel =
            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        // A holder that was just leaving has removed the file that this channel is of.
        locked = takes(channel) && Files.exists(file);
        if (locked) {
          return channel;
        }
        channel.close();
      } finally {
        if (!locked) {
          HELD.remove(file);
        }
      }
    }
    throw new InputException(
        "another run or sweep is at work in "
            + folder
            + "; wait for it, or choose another folder with --out");
  }

  /** A file system without locks is no reason to refuse a run. */
  private static boolean takes(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException noLocks) {
      return true;
    }
  }

  /** Unlocks the folder, and removes it if it was made for nothing. */
  @Override
  public void close() {
    release();
  }

  /** The same before the block that holds the lock ends, as when the process is halted. */
  public synchronized void release() {
    if (!channel.isOpen()) {
      return;
    }
    try (channel) {
      Files.deleteIfExists(file);
      for (Path folder : made) {
        Files.delete(folder);
      }
    } catch (IOException holdsResults) {
      // Then it stays, as do the folders above it.
    } finally {
      HELD.remove(file);
    }
  }
}
