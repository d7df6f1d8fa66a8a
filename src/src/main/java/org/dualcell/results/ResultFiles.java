package org.dualcell.results;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dualcell.MeshFile;
import org.dualcell.Result;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.output.Findings;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.report.Subject;

/** What the command line writes for a result: as files, or as their content. */
public final class ResultFiles {
  private final Findings findings;

  private ResultFiles(Findings findings) {
    this.findings = findings;
  }

  /**
   * For a study that was built in Java. Its report draws the parts, but cannot list their terms.
   */
  public static ResultFiles of(Study study, Result result, String title) {
    return new ResultFiles(Findings.of(Subject.of(study, title), result, Sensitivities.NONE));
  }

  /** For a case's study. */
  public static ResultFiles of(CaseFile input, Result result) {
    return of(input, result, Sensitivities.NONE);
  }

  /** The same with its sensitivities. */
  public static ResultFiles of(CaseFile input, Result result, Sensitivities sensitivities) {
    return new ResultFiles(Findings.of(Subject.of(input, input.study()), result, sensitivities));
  }

  /** For a case's {@linkplain CaseFile#fit fit}. */
  public static ResultFiles of(CaseFile input, FitResult fit) {
    return new ResultFiles(Findings.of(input, fit));
  }

  /** The text of result.json, or of fit.json. */
  public String json() {
    return findings.figures(List.of());
  }

  /** The text of report.html, a page that needs no other file. */
  public String report() {
    return findings.report();
  }

  /** The mesh and fields of solution.vtu; empty if no level was finished. */
  public Optional<MeshFile> solution() {
    return findings.solution();
  }

  /** Those of improved.vtu; empty unless the target is the corrected value. */
  public Optional<MeshFile> improved() {
    return findings.improved();
  }

  /**
   * Writes all files into a folder, each atomically and none over an input of the case.
   *
   * @return their names
   * @throws org.dualcell.InputException if the folder is in use, or cannot be written
   */
  public List<String> write(Path folder) {
    return List.copyOf(OutputFolder.save(findings, folder, (kind, text) -> {}));
  }
}
