package org.dualcell.cli.output;

import java.util.Arrays;
import java.util.List;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Indicators.Kind;
import org.dualcell.MeshFile;
import org.dualcell.Nonconformity;
import org.dualcell.Snapshot;

/** Gathers a level's fields on its mesh. With several goals, each goal's name prefixes its own. */
final class SolutionFields {
  private SolutionFields() {}

  static MeshFile of(Snapshot snapshot) {
    double[] accurate = new double[snapshot.mesh().cellCount()];
    Arrays.setAll(accurate, cell -> snapshot.accurate().test(cell) ? 1 : 0);
    MeshFile file =
        MeshFile.of(snapshot.mesh()).withVertexField("u", 1, snapshot.solution().values());
    List<Estimate> goals = snapshot.level().goals();
    for (int k = 0; k < goals.size(); k++) {
      file =
          withGoal(
              file, goals.size() == 1 ? "" : goals.get(k).name() + ".", snapshot.analyses().get(k));
    }
    return file.withCellField("accurate", 1, accurate);
  }

  private static MeshFile withGoal(MeshFile before, String prefix, Analysis analysis) {
    Indicators indicators = analysis.indicators();
    MeshFile file =
        before
            .withVertexField(prefix + "dual_weight", 1, analysis.weight().values())
            .withCellField(prefix + "indicator", 1, indicators.perCell(Kind.ABSOLUTE))
            .withCellField(prefix + "discretization", 1, indicators.perCell(Kind.DISCRETIZATION))
            .withCellField(prefix + "nonconformity", 1, indicators.perCell(Kind.NONCONFORMITY))
            .withCellField(prefix + "model", 1, indicators.perCell(Kind.MODEL));
    double[] geometry = indicators.geometry();
    if (Arrays.stream(geometry).anyMatch(term -> term != 0)) {
      file = file.withCellField(prefix + "geometry", 1, geometry);
    }
    if (analysis.nonconformity().isPresent()) {
      Nonconformity terms = analysis.nonconformity().get();
      for (int term = 0; term < ResultJson.TERMS; term++) {
        String name = prefix + "eta_" + term;
        file =
            file.withVertexField(name, 1, terms.perVertex(term))
                .withCellField(name, 1, terms.perCell(term));
      }
    }
    return file;
  }
}
