package org.dualcell.cli.serve;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.job.SweepJob;
import org.dualcell.cli.job.Workplace;
import org.dualcell.cli.output.FolderLock;
import org.dualcell.cli.output.Inputs;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.sweep.RunTable;

/**
 * A request for a sweep. Unless it names a folder, the files are made in one that does not last.
 */
final class SweepCall {
  private SweepCall() {}

  static Message perform(Call call, CaseFile input, List<Path> jars, Workplace place) {
    Message request = call.request;
    Path here = CaseMessages.folder(request);
    Optional<Object> table = request.find("table", Object.class);
    Optional<Path> tableFile =
        table.filter(String.class::isInstance).map(file -> here.resolve(file.toString()));
    long seed = request.find("seed", Long.class).orElse(0L);
    SweepJob job =
        new SweepJob(
            input,
            request.count("samples"),
            count ->
                table.isEmpty() || tableFile.isPresent()
                    ? input.variation(tableFile, count, seed)
                    : input.variation(
                        CaseMessages.columns(request.get("table", Message.class), "table"),
                        count,
                        seed),
            place);
    Optional<Path> out = request.find("out", String.class).map(here::resolve);
    try {
      Path folder = out.isPresent() ? out.get() : Files.createTempDirectory("dualcell-sweep");
      Inputs.of(Optional.of(input), tableFile.stream().toArray(Path[]::new))
          .protectFrom(folder.resolve(RunTable.NAME));
      FolderLock lock = new FolderLock(folder);
      try (lock) {
        boolean whole =
            job.solve(
                    folder,
                    CaseMessages.identity(request, input, jars),
                    job::local,
                    Optional.of(place.threads()))
                .isPresent();
        return answer(folder, whole, input.report());
      } finally {
        if (out.isEmpty()) {
          remove(folder);
        }
      }
    } catch (IOException | UncheckedIOException fault) {
      throw new InputException(
          OutputFolder.cannotWrite(
              out.orElse(Path.of(System.getProperty("java.io.tmpdir"))), fault.getMessage()),
          fault);
    }
  }

  private static Message answer(Path folder, boolean whole, boolean report) throws IOException {
    Message answer = new Message().with("runs", Files.readString(folder.resolve(RunTable.NAME)));
    if (whole) {
      answer.with("figures", new Wire.Raw(Files.readString(folder.resolve("sweep.json"))));
    }
    return whole && report
        ? answer.with("report", Files.readString(folder.resolve("report.html")))
        : answer;
  }

  private static void remove(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
