package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.dualcell.Start;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;

/** What both discretisations know of a group's contents. */
final class Capacities {
  private Capacities() {}

  /** H' of all fields, from that of one field by the value in one slot. */
  static SparseMatrix of(
      EquationGraph.Group group,
      Interleaving layout,
      List<Model> models,
      BiFunction<Integer, Integer, SparseMatrix> block) {
    List<BlockOperator.Block> blocks = new ArrayList<>();
    group.forEach(
        row -> {
          blocks.add(new BlockOperator.Block(row, row, block.apply(row, PointState.U)));
          for (int column = 0;
              models.get(row).materials.stream()
                      .anyMatch(material -> material.storage.term().coupled)
                  && column < group.size();
              column++) {
            if (column != row && group.graph().reads(group.from() + row, group.from() + column)) {
              blocks.add(
                  new BlockOperator.Block(
                      row,
                      column,
                      block.apply(row, PointState.slotOfField(group.from() + column, 0))));
            }
          }
        });
    return layout.matrix(blocks);
  }

  /** Whether a field begins with its initial value. */
  static boolean given(EquationGraph.Group group, int field, Model model) {
    EquationGraph.Node node = group.graph().nodes.get(group.from() + field);
    return !node.upstream() && model.stores() && node.problem().start() == Start.GIVEN;
  }
}
