package org.dualcell.cli.output;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.ImprovedSolution;
import org.dualcell.Indicators;
import org.dualcell.Indicators.Kind;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Nonconformity;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.cli.picture.Sampling;

/** Gathers a level's fields on its mesh. With several goals, each goal's name prefixes its own. */
final class SolutionFields {
  private static final double MOST_PIECES = 150_000;

  private static final Set<String> RESERVED = Set.of("improved", "dual_weight");

  private SolutionFields() {}

  /** The improved solution at enough points to show it, within a limit on their cells. */
  static Optional<Solution> improved(Snapshot snapshot) {
    Mesh mesh = snapshot.mesh();
    int most = (int) Math.max(1, Math.pow(MOST_PIECES / mesh.cellCount(), 1.0 / mesh.dimension()));
    return snapshot
        .improved()
        .map(improved -> Sampling.of(improved, Math.min(most, improved.degree() / 2 + 1)));
  }

  static MeshFile of(Snapshot snapshot, Optional<Solution> improved) {
    double[] accurate = new double[snapshot.mesh().cellCount()];
    Arrays.setAll(accurate, cell -> snapshot.accurate().test(cell) ? 1 : 0);
    MeshFile file =
        MeshFile.of(snapshot.mesh()).withVertexField("u", 1, snapshot.solution().values());
    if (improved.isPresent()) {
      file =
          file.withVertexField(
              "improved", 1, Arrays.copyOf(improved.get().values(), snapshot.mesh().vertexCount()));
    }
    for (Map.Entry<String, Snapshot.Unknown> field : snapshot.fields().entrySet()) {
      String name = (RESERVED.contains(field.getKey()) ? "field." : "") + field.getKey();
      file = file.withVertexField(name, 1, field.getValue().solution().values());
      Optional<ImprovedSolution> better = field.getValue().improved();
      if (better.isPresent()) {
        file = file.withVertexField(name + ".improved", 1, better.get().sampled(1).values());
      }
    }
    for (Map.Entry<String, Solution> field : snapshot.upstream().entrySet()) {
      file =
          file.withVertexField(
              RESERVED.contains(field.getKey()) ? "upstream." + field.getKey() : field.getKey(),
              1,
              field.getValue().values());
    }
    List<Estimate> goals = snapshot.level().goals();
    for (int k = 0; k < goals.size(); k++) {
      file =
          withGoal(
              file, goals.size() == 1 ? "" : goals.get(k).name() + ".", snapshot.analyses().get(k));
    }
    return file.withCellField("accurate", 1, accurate);
  }

  /** The fields of one saved time. */
  static MeshFile of(Mesh mesh, History.Frame frame) {
    MeshFile file = MeshFile.of(mesh);
    for (Map.Entry<String, Solution> field : frame.fields().entrySet()) {
      file = file.withVertexField(field.getKey(), 1, field.getValue().values());
    }
    for (Map.Entry<String, ImprovedSolution> field : frame.improved().entrySet()) {
      file =
          file.withVertexField(
              field.getKey().equals("u") ? "improved" : field.getKey() + ".improved",
              1,
              field.getValue().sampled(1).values());
    }
    return file;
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
