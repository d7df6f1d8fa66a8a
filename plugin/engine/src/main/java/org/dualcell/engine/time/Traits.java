package org.dualcell.engine.time;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.Storage;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;

/**
 * What a group's equations are known not to depend on, so that matrices can be kept.
 *
 * @param linear whether R and H are affine
 * @param constantStiffness whether R is, and R' is the same at all times
 * @param sharedTests whether the change of H is the same whichever state tests it
 * @param constantCapacity whether H is one matrix times u
 * @param symmetric whether both matrices are
 * @param cellsTimed whether R reads the time in a cell
 * @param loadsTimed whether it does on a facet or at a well
 */
record Traits(
    boolean linear,
    boolean constantStiffness,
    boolean sharedTests,
    boolean constantCapacity,
    boolean symmetric,
    boolean cellsTimed,
    boolean loadsTimed) {
  /** For a group's models, of which the test functions follow the flow if that is said. */
  static Traits of(
      EquationGraph.Group group, List<Model> models, boolean stabilised, boolean symmetric) {
    boolean coupled =
        IntStream.range(group.from(), group.to())
            .anyMatch(
                field ->
                    group.graph().readers(field).stream().anyMatch(reader -> reader < group.to()));
    boolean affine = !coupled && models.stream().noneMatch(model -> model.nonlinear);
    boolean constant = affine && models.stream().noneMatch(Model::operatorTimed);
    List<Storage> storages =
        models.stream()
            .flatMap(model -> model.materials.stream())
            .map(material -> material.storage)
            .toList();
    boolean shared =
        (constant || !stabilised)
            && storages.stream().noneMatch(storage -> !storage.content() && storage.term().timed);
    return new Traits(
        affine && storages.stream().noneMatch(storage -> storage.term().readsValue),
        constant,
        shared,
        shared && storages.stream().allMatch(Storage::plain),
        symmetric && !coupled,
        models.stream().flatMap(model -> model.materials.stream()).anyMatch(Material::timed),
        models.stream().anyMatch(Model::loadsTimed));
  }

  /** Whether one pair of matrices serves every step. */
  boolean invariant() {
    return constantStiffness && constantCapacity;
  }
}
