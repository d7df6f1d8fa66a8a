package org.dualcell.cli.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.cli.casefile.CaseFile.FormatChoice;
import org.dualcell.cli.exchange.RefinerFiles;
import org.dualcell.spi.AtomicFile;
import org.jspecify.annotations.Nullable;

/** Writes a run's files, each atomically and none over an input. */
public final class OutputFolder {
  /** Larger meshes are written in binary, which is several times as fast. */
  private static final int MOST_TEXT_VERTICES = 50_000;

  private final Path folder;
  private final Inputs inputs;
  private final Optional<FormatChoice> meshFormat;
  private final Terminal terminal;

  /**
   * Creates nothing yet.
   *
   * @throws InputException if the folder is sure to be unwritable, so that no run is wasted
   */
  public OutputFolder(
      Path folder, Inputs inputs, Optional<FormatChoice> meshFormat, Terminal terminal) {
    this.folder = folder;
    this.inputs = inputs;
    this.meshFormat = meshFormat;
    this.terminal = terminal;
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new InputException(cannotWrite(existing + " is no writable folder"));
    }
  }

  /**
   * Prints the answer. Writes the figures and, if a level was finished, its fields, its mesh and
   * any advice for a refiner.
   */
  public void report(Result result, Study study, Optional<RefinerFiles> advice) {
    Answer.print(result, terminal);
    terminal.progress("writing");
    List<String> files = new ArrayList<>();
    try {
      Files.createDirectories(folder);
      String name = freeName("result", "json");
      files.add(name);
      try {
        result.last().ifPresent(last -> files.addAll(writeLevel(last, study)));
        if (advice.isPresent()) {
          Path mesh = folder.resolve(files.get(files.size() - 1));
          advice
              .get()
              .write(
                  (stem, extension) -> {
                    String free = freeName(stem, extension);
                    files.add(free);
                    return folder.resolve(free);
                  },
                  () -> MeshFiles.read(mesh, study.get(Setting.SERVICES)));
        }
      } finally {
        AtomicFile.write(
            folder.resolve(name),
            output -> output.write(ResultJson.of(result, files).getBytes(StandardCharsets.UTF_8)));
      }
    } catch (IOException fault) {
      throw new InputException(cannotWrite(fault.getMessage()), fault);
    }
    terminal.result("Files in " + folder + ": " + String.join(", ", files));
  }

  private List<String> writeLevel(Snapshot last, Study study) {
    FormatChoice format =
        meshFormat.orElse(
            new FormatChoice(
                last.mesh().vertexCount() > MOST_TEXT_VERTICES ? "gmsh-4.1-binary" : "gmsh-4.1",
                "msh"));
    String solution = freeName("solution", "vtu");
    String mesh = freeName("mesh", format.extension());
    Services services = study.get(Setting.SERVICES);
    Executor helper =
        study.get(Setting.THREADS) > 1
            ? task -> new Thread(task, "mesh writer").start()
            : Runnable::run;
    CompletableFuture<List<String>> meshNotes =
        CompletableFuture.supplyAsync(
            () ->
                MeshFiles.write(
                    MeshFile.of(last.mesh()), folder.resolve(mesh), format.name(), services),
            helper);
    try {
      // The mesh file keeps what VTU drops, such as the names of parts, so those notes are no news.
      MeshFiles.write(SolutionFields.of(last), folder.resolve(solution), "vtu", services);
    } finally {
      await(meshNotes).forEach(terminal::note);
    }
    return List.of(solution, mesh);
  }

  private static List<String> await(CompletableFuture<List<String>> notes) {
    try {
      return notes.join();
    } catch (CompletionException wrapper) {
      if (wrapper.getCause() instanceof Error error) {
        throw error;
      }
      throw wrapper.getCause() instanceof RuntimeException fault ? fault : wrapper;
    }
  }

  private String freeName(String stem, String extension) {
    String name = inputs.freeName(folder, stem, extension);
    if (!name.equals(stem + "." + extension)) {
      terminal.note(
          "to keep the input, " + name + " is written in place of " + stem + "." + extension);
    }
    return name;
  }

  private String cannotWrite(@Nullable String cause) {
    return "cannot write into " + folder + ": " + cause + "; choose another folder with --out";
  }
}
