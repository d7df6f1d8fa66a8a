package org.dualcell.engine.equilibration;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The flows through all {@link Links} that equilibrate one residual with little energy. They are
 * admissible from the start and after every step, so no bound depends on how well they are found.
 */
final class LinkFlows {

  /** Stretched cells need so many steps; others need about four. */
  private static final int MOST_STEPS = 40;

  /** The search ends with a step that lowers the energy by less than this share. */
  private static final double SETTLED = 0.01;

  /** So many of Chebyshev's steps leave about as much. */
  private static final int EVEN_STEPS = 8;

  /** By mode and link. */
  final double[][] flows;

  /** What the parts of the mesh that have no ground fail to balance. */
  final double unbalanced;

  private final Links links;
  private final SideEnergy energy;
  private final Tasks tasks;
  private final int modes;

  /** The corrections by cell, side and mode. */
  private final double[] tau;

  /**
   * Shares each jump of the flux between its sides as they conduct, and balances the cells.
   *
   * @param tau the corrections without any flow, which are changed to follow the flows
   * @param sources by node, what it fails to balance with those
   */
  LinkFlows(
      Links links, SideEnergy energy, int modes, double[] tau, double[] sources, Tasks tasks) {
    this.links = links;
    this.energy = energy;
    this.modes = modes;
    this.tau = tau;
    this.tasks = tasks;
    flows = vector();
    for (int mode = 0; mode < modes; mode++) {
      int own = mode;
      IntToDoubleFunction pull =
          side -> energy.diagonal[side * modes + own] * tau[side * modes + own];
      IntToDoubleFunction stiffness = diagonal(mode);
      for (int link = 0; link < links.throughSides; link++) {
        flows[mode][link] = -drop(link, pull) / links.stiffness(link, stiffness);
      }
    }
    unbalanced = links.network.balance(sources, flows[0], new double[links.nodes]);
    scatter(flows, tau);
  }

  private double[][] vector() {
    double[][] vector = new double[modes][];
    Arrays.setAll(vector, mode -> new double[mode == 0 ? links.count : links.throughSides]);
    return vector;
  }

  private IntToDoubleFunction diagonal(int mode) {
    return side -> energy.diagonal[side * modes + mode];
  }

  /** The difference of something between the two sides of a link. */
  private double drop(int link, IntToDoubleFunction bySide) {
    int from = links.sides[2 * link];
    int to = links.sides[2 * link + 1];
    return (from < 0 ? 0 : bySide.applyAsDouble(from)) - (to < 0 ? 0 : bySide.applyAsDouble(to));
  }

  private void scatter(double[][] amounts, double[] bySide) {
    for (int mode = 0; mode < modes; mode++) {
      double[] own = amounts[mode];
      for (int k = 0; k < 2 * own.length; k++) {
        if (links.sides[k] >= 0) {
          bySide[links.sides[k] * modes + mode] += k % 2 == 0 ? own[k / 2] : -own[k / 2];
        }
      }
    }
  }

  /** Half the energy's gradient by the flows, from that by the sides. */
  private double[][] gather(double[] bySide, double[][] amounts) {
    double[][] gradient = vector();
    tasks.run(
        modes,
        mode -> {
          IntToDoubleFunction pull = side -> bySide[side * modes + mode];
          Arrays.setAll(
              gradient[mode],
              link -> drop(link, pull) + links.resistances[link] * amounts[mode][link]);
        });
    return gradient;
  }

  private double dot(double[][] a, double[][] b) {
    return IntStream.range(0, modes)
        .mapToDouble(mode -> Vectors.dot(tasks, a[mode], b[mode]))
        .sum();
  }

  private void combine(double keep, double[][] target, double factor, double[][] added) {
    for (int mode = 0; mode < modes; mode++) {
      Vectors.combine(tasks, keep, target[mode], factor, added[mode]);
    }
  }

  /** Jacobi's step against a gradient, with its means projected so that they upset no balance. */
  private double[][] descent(double[][] gradient, double[] potentials) {
    double[][] step = vector();
    tasks.run(
        modes,
        mode -> {
          IntToDoubleFunction stiffness = diagonal(mode);
          Arrays.setAll(
              step[mode], link -> -gradient[mode][link] / links.stiffness(link, stiffness));
        });
    links.network.balance(new double[links.nodes], step[0], potentials);
    return step;
  }

  /**
   * Lowers the energy alike everywhere, by Chebyshev's polynomials of the fourth kind. Conjugate
   * gradients would heed only where most of it is, and may raise it much elsewhere. The energy's
   * diagonal must {@linkplain SideEnergy#dominate dominate}.
   */
  void relax(int residual) {
    double[] bySide = new double[tau.length];
    double[] potentials = new double[links.nodes];
    double[][] direction = vector();
    for (int step = 0; step < EVEN_STEPS; step++) {
      energy.at(residual, tau, bySide);
      combine(
          (2.0 * step - 1) / (2 * step + 3),
          direction,
          (8.0 * step + 4) / (2 * step + 3),
          descent(gather(bySide, flows), potentials));
      combine(1, flows, 1, direction);
      scatter(direction, tau);
    }
  }

  /** Lowers the energy by projected conjugate gradients, until a step gains little. */
  void minimise(int residual) {
    double[] bySide = new double[tau.length];
    double[] change = new double[tau.length];
    double[] potentials = new double[links.nodes];
    double left = energy.at(residual, tau, bySide);
    for (double[] own : flows) {
      left +=
          IntStream.range(0, own.length)
              .mapToDouble(link -> links.resistances[link] * own[link] * own[link])
              .sum();
    }
    double[][] gradient = gather(bySide, flows);
    double[][] direction = vector();
    double[][] curved = vector();
    double curvature = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[][] descent = descent(gradient, potentials);
      combine(-dot(descent, curved) / curvature, direction, 1, descent);
      Arrays.fill(change, 0);
      scatter(direction, change);
      energy.multiply(change, bySide);
      curved = gather(bySide, direction);
      curvature = dot(direction, curved);
      double length = -dot(direction, gradient) / curvature;
      if (!(curvature > 0 && Double.isFinite(length))) {
        return;
      }
      combine(1, flows, length, direction);
      combine(1, gradient, length, curved);
      Vectors.combine(tasks, 1, tau, length, change);
      double gain = length * length * curvature;
      left -= gain;
      if (!(gain > SETTLED * left && left > 0)) {
        return;
      }
    }
  }
}
