package org.dualcell.cli.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Presentation;

/**
 * What a result is of: a study, and how to show it.
 *
 * @param input the case that states it, unless a host has built it
 */
public record Subject(Study study, Presentation presentation, Optional<CaseFile> input) {
  /** A case, whose study has had settings added. */
  public static Subject of(CaseFile input, Study study) {
    return new Subject(study, input.presentation(), Optional.of(input));
  }

  /** A study that no case states. */
  public static Subject of(Study study, String title) {
    return new Subject(study, new Presentation(title, "", Map.of(), List.of()), Optional.empty());
  }
}
