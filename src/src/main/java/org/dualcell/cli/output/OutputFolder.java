package org.dualcell.cli.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.CaseFile.FormatChoice;
import org.dualcell.cli.exchange.RefinerFiles;
import org.dualcell.spi.AtomicFile;
import org.jspecify.annotations.Nullable;

/** Writes a run's files, each atomically and none over an input. */
public final class OutputFolder {
  /** Larger meshes are written in binary, which is several times as fast. */
  private static final int MOST_TEXT_VERTICES = 50_000;

  /** The folder of the fields at the saved times. */
  private static final String FRAMES = "frames";

  private final Path folder;
  private final Inputs inputs;
  private final Terminal terminal;
  private final Map<String, Runnable> further = new LinkedHashMap<>();

  /** For a folder that the command has {@linkplain FolderLock locked}. */
  public OutputFolder(Path folder, Inputs inputs, Terminal terminal) {
    this.folder = folder;
    this.inputs = inputs;
    this.terminal = terminal;
  }

  /**
   * Writes the figures, the report and, if a level was finished, its fields, its mesh and any
   * advice for a refiner. If one file fails, the figures still list those that were written.
   *
   * @return the files' names
   */
  public List<String> write(Findings findings) {
    terminal.progress("writing");
    Study study = findings.subject().study();
    List<String> files = new ArrayList<>();
    try {
      Files.createDirectories(folder);
      String name = freeName(findings.stem(), "json");
      files.add(name);
      try {
        Optional<CompletableFuture<String>> page =
            findings.subject().input().map(CaseFile::report).orElse(true)
                ? Optional.of(aside(study, findings::report))
                : Optional.empty();
        if (findings.last().isPresent()) {
          writeLevel(findings, files);
          writeSeries(findings.tabulated(), files);
          writeFrames(findings, study.get(Setting.SERVICES), files);
        }
        further.forEach(
            (file, writer) -> {
              writer.run();
              files.add(file);
            });
        if (page.isPresent()) {
          String html = freeName("report", "html");
          write(html, await(page.get()));
          files.add(html);
        }
      } finally {
        write(name, findings.figures(files));
      }
    } catch (IOException fault) {
      throw new InputException(cannotWrite(folder, fault.getMessage()), fault);
    }
    return files;
  }

  /** Prints the answer, writes all files, and says which. */
  public void report(Findings findings) {
    findings.print(terminal);
    terminal.result("Files in " + folder + ": " + String.join(", ", write(findings)));
  }

  /** Locks a folder and writes into it, sparing the files that the findings come from. */
  public static List<String> save(
      Findings findings, Path folder, Terminal terminal, Path... further) {
    FolderLock lock = new FolderLock(folder);
    try (lock) {
      return new OutputFolder(folder, Inputs.of(findings.subject().input(), further), terminal)
          .write(findings);
    }
  }

  /** Has the next report write one more file, unless that is an input. */
  public void addFile(String name, Runnable writer) {
    if (mayWrite(name)) {
      further.put(name, writer);
    }
  }

  /** Whether a file of the folder is no input. */
  public boolean mayWrite(String name) {
    return !inputs.include(folder.resolve(name));
  }

  /** Writes the figures of work that is still going, which list these files too. */
  public void reportSoFar(Findings findings, String... beside) {
    String name = inputs.freeName(folder, findings.stem(), "json");
    try {
      Files.createDirectories(folder);
      write(name, findings.figures(Stream.concat(Stream.of(name), Stream.of(beside)).toList()));
    } catch (IOException fault) {
      throw new InputException(cannotWrite(folder, fault.getMessage()), fault);
    }
  }

  private void write(String name, String text) throws IOException {
    AtomicFile.write(
        folder.resolve(name), output -> output.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  private void writeLevel(Findings findings, List<String> files) {
    Snapshot last = findings.last().orElseThrow();
    Study study = findings.subject().study();
    FormatChoice format =
        findings
            .subject()
            .input()
            .flatMap(CaseFile::meshFormat)
            .orElse(
                new FormatChoice(
                    last.mesh().vertexCount() > MOST_TEXT_VERTICES ? "gmsh-4.1-binary" : "gmsh-4.1",
                    "msh"));
    String solution = freeName("solution", "vtu");
    String mesh = freeName("mesh", format.extension());
    Services services = study.get(Setting.SERVICES);
    CompletableFuture<List<String>> meshNotes =
        aside(
            study,
            () ->
                MeshFiles.write(
                    MeshFile.of(last.mesh()), folder.resolve(mesh), format.name(), services));
    try {
      // The mesh file keeps what VTU drops, such as the names of parts, so those notes are no news.
      MeshFiles.write(findings.solution().orElseThrow(), folder.resolve(solution), "vtu", services);
      files.add(solution);
      Optional<MeshFile> improved = findings.improved();
      if (improved.isPresent()) {
        String fine = freeName("improved", "vtu");
        MeshFiles.write(improved.get(), folder.resolve(fine), "vtu", services);
        files.add(fine);
      }
    } finally {
      await(meshNotes).forEach(terminal::note);
      files.add(mesh);
    }
    Optional<RefinerFiles> advice = findings.advice();
    if (advice.isPresent()) {
      try {
        advice
            .get()
            .write(
                (stem, extension) -> {
                  String free = freeName(stem, extension);
                  files.add(free);
                  return folder.resolve(free);
                },
                () -> MeshFiles.read(folder.resolve(mesh), services),
                services);
      } catch (IOException fault) {
        throw new InputException(cannotWrite(folder, fault.getMessage()), fault);
      }
    }
  }

  private void writeSeries(List<Estimate> goals, List<String> files) throws IOException {
    for (Estimate goal : goals) {
      Optional<String> series = SeriesFiles.of(goal);
      if (series.isPresent()) {
        String stem = SeriesFiles.stem(goal.name());
        String name =
            freeName(
                files.stream().anyMatch((stem + ".csv")::equalsIgnoreCase)
                    ? stem + "_" + (1 + goals.indexOf(goal))
                    : stem,
                "csv");
        write(name, series.get());
        files.add(name);
      }
    }
  }

  /** Writes them in a folder of their own, with their collection. */
  private void writeFrames(Findings findings, Services services, List<String> files)
      throws IOException {
    List<History.Frame> frames = findings.frames();
    List<String> names = new ArrayList<>();
    for (History.Frame frame : frames) {
      Path own = Files.createDirectories(folder.resolve(FRAMES));
      String name =
          inputs.freeName(own, String.format(Locale.ROOT, "%04d", names.size() + 1), "vtu");
      MeshFiles.write(findings.solution(frame), own.resolve(name), "vtu", services);
      names.add(FRAMES + "/" + name);
    }
    if (!names.isEmpty()) {
      String name = freeName("solution", "pvd");
      write(name, SeriesFiles.collection(frames, names));
      files.add(name);
    }
  }

  /**
   * Does some work on another thread if the study allows one. Its fault waits for {@link #await}.
   */
  private static <T> CompletableFuture<T> aside(Study study, Supplier<T> work) {
    return CompletableFuture.supplyAsync(
        work,
        study.get(Setting.THREADS) > 1
            ? task -> new Thread(task, "writer").start()
            : Runnable::run);
  }

  private static <T> T await(CompletableFuture<T> work) {
    try {
      return work.join();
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

  /** The message for a folder that cannot take the results. */
  public static String cannotWrite(Path folder, @Nullable String cause) {
    return "cannot write into " + folder + ": " + cause + "; choose another folder with --out";
  }
}
