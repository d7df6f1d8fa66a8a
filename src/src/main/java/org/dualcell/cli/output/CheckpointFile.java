package org.dualcell.cli.output;

import java.nio.file.Files;
import java.nio.file.Path;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Run;
import org.dualcell.Services;

/** The file in an output folder from which a run goes on. */
public record CheckpointFile(Path folder, Services services) {
  /** The file's name. */
  public static final String NAME = "checkpoint.vtu";

  /** Moves a new run to where the saved one was. */
  public void resume(Run run) {
    Path file = folder.resolve(NAME);
    if (!Files.exists(file)) {
      throw new InputException(
          "there is no "
              + file
              + " to go on from; name the earlier run's folder with --out, or leave out --resume");
    }
    MeshFile saved = MeshFiles.read(file, services);
    try {
      run.resume(saved);
    } catch (InputException fault) {
      throw new InputException(file + ": " + fault.getMessage() + " without --resume", fault);
    }
  }

  /** Writes a run's {@linkplain Run#checkpoint checkpoint}. */
  public void save(MeshFile checkpoint) {
    MeshFiles.write(checkpoint, folder.resolve(NAME), "vtu", services);
  }
}
