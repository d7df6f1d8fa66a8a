package org.dualcell.engine.dwr;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.BlockSystem;
import org.dualcell.engine.linalg.CoupledMode;

/**
 * How well a level knows an eigenvalue near 0 that the coupling of its fields causes. What the
 * highest degree adds to the modes changes it by more than all higher ones would.
 */
final class Resonance {
  /**
   * A coupling whose modes do not grow at most doubles an error, which the bounds' safety covers.
   */
  private static final double HARMLESS = 1;

  private Resonance() {}

  /** By cell, its part of that change over the eigenvalue; empty if nothing is amplified. */
  static double[] shares(BlockSystem adjoint, Supplier<BlockSystem> primal, WeakForm form) {
    if (!CoupledMode.strong(adjoint)) {
      return new double[0];
    }
    CoupledMode left = CoupledMode.of(adjoint);
    if (left.growth().getCount() == 0 || left.growth().getMin() <= HARMLESS) {
      return new double[0];
    }
    BlockSystem system = primal.get();
    CoupledMode right = CoupledMode.of(system);
    BitSet highest = highest(form);
    int size = form.space.size;
    double[] top = new double[right.function().length];
    Arrays.setAll(top, k -> highest.get(k % size) ? right.function()[k] : 0);
    double[] image = system.operator.residual(new double[top.length], top);
    double[] terms = new double[size];
    double pairing = Double.MIN_NORMAL;
    for (int k = 0; k < top.length; k++) {
      terms[k % size] += highest.get(k % size) ? left.function()[k] * image[k] : 0;
      pairing += Math.abs(left.function()[k] * right.load()[k]);
    }
    for (int k = 0; k < size; k++) {
      terms[k] = Math.abs(terms[k]) / pairing;
    }
    return form.space.shareAmongCells(terms);
  }

  /** The unknowns of the space's highest degree. */
  private static BitSet highest(WeakForm form) {
    Space space = form.space;
    int lower = Basis.size(form.model.grid.dimension, space.degree - 1);
    BitSet highest = new BitSet();
    IntStream.range(0, space.unknowns.length)
        .filter(k -> k % space.perCell >= lower)
        .forEach(k -> highest.set(space.unknowns[k]));
    return highest;
  }
}
