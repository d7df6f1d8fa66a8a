package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.law.RoughnessSurvey;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.Probes;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.spi.Tasks;

/**
 * Takes the scheme's steps, by the two stages of Alexander's diagonally implicit Runge-Kutta
 * method. Where that would leave a bound which an implicit Euler step keeps, Euler's is taken; so u
 * stays positive, and within its data, where the steady scheme does.
 */
final class SchemeSteps {
  /** Makes the method second order and damp the stiffest modes fully. */
  private static final double GAMMA = 1 - Math.sqrt(0.5);

  /** The share of a field's range that the solvers may leave. */
  private static final double PRECISION = 1e-10;

  /** A bound is kept if it is missed by less than this share of that range. */
  private static final double NOISE = 1e-8;

  /**
   * The laws are surveyed beyond u by this share of its range, so that not every step needs a
   * survey.
   */
  private static final double AHEAD = 0.1;

  /** By field, all values so far, and those of the start and of the boundary. */
  final List<Range> ranges = new ArrayList<>();

  private final List<Range> data = new ArrayList<>();

  private final Unknowns unknowns;
  private Schemes schemes;
  private Stepping stepping;

  /**
   * A solved stage.
   *
   * @param weight its length of time in integrals
   */
  record Stage(SlabSystem system, State state, double weight) {
    /** How fast each volume's content grows. */
    double[] rates() {
      return system.rates(List.of(state)).get(0);
    }
  }

  /** For steps from a state on. */
  SchemeSteps(Schemes given, State start, Machinery machinery) {

    Interleaving layout = given.layout();
    for (int field = 0; field < layout.fields; field++) {
      Range own = Range.of(layout.field(start.u(), field), start.u().length / layout.fields);
      SchemeSystem system = given.at(start).get(field);
      ranges.add(own);
      data.add(system.dataRange().map(own::join).orElse(own));
    }
    schemes =
        given.with(
            given.group.map(
                k -> {
                  SchemeSystem system = given.at(start).get(k);
                  Model model =
                      system.confinedAround(data.get(k)).model().surveyedOver(data.get(k));
                  return system.of(model.with(model.roughness().settled()));
                }));
    unknowns = Unknowns.of(schemes, schemes.systems.get(0).model().grid.linear(), 1, machinery);
    stepping = stepping(new Tabulated(schemes, start));
  }

  Schemes schemes() {
    return schemes;
  }

  private Stepping stepping(Semidiscrete equations) {
    return new Stepping(
        equations,
        Radau.of(0),
        unknowns,
        IntStream.range(0, ranges.size())
            .mapToObj(field -> ranges.get(field).join(data.get(field)))
            .mapToDouble(range -> range.most() - range.least())
            .toArray(),
        PRECISION);
  }

  /**
   * The stages of a step, of which the last is its end; none if no solution was found.
   *
   * @param end the time at which the laws are taken last
   * @throws InputException if a law has no value on the way
   */
  List<Stage> step(State before, double[] carried, double end, double length) {
    noteData(new State(end, before.u()));
    Optional<Stage> first =
        solve(
            new SlabSystem(stepping, before, carried, end - (1 - GAMMA) * length, GAMMA * length),
            before.u(),
            (1 - GAMMA) * length);
    Optional<Stage> second = first.flatMap(own -> second(own, end, length));
    List<Range> bounds =
        IntStream.range(0, ranges.size()).mapToObj(field -> bounds(before, field)).toList();
    if (second.isPresent() && keeps(bounds, second.get().state.u())) {
      return List.of(first.orElseThrow(), second.get());
    }
    Optional<Stage> euler =
        solve(
            new SlabSystem(stepping, before, carried, end, length),
            first.map(own -> own.state.u()).orElse(before.u()),
            length);
    if (euler.isEmpty()) {
      return List.of();
    }
    List<Range> kept =
        IntStream.range(0, ranges.size())
            .mapToObj(field -> bounds(euler.get().state, field).join(bounds.get(field)))
            .toList();
    return second.isPresent() && keeps(kept, second.get().state.u())
        ? List.of(first.orElseThrow(), second.get())
        : List.of(euler.get());
  }

  private Optional<Stage> second(Stage first, double end, double length) {
    SlabSystem earlier = first.system;
    double[] carried =
        stepping.equations.change(new State(end, first.state.u()), earlier.before(), first.state);
    Arrays.setAll(carried, k -> (1 - 1 / GAMMA) * carried[k]);
    Vectors.combine(Tasks.SERIAL, 1, carried, 2 - 1 / GAMMA, earlier.carried());
    try {
      return solve(
          new SlabSystem(stepping, earlier.before(), carried, end, GAMMA * length),
          first.state.u(),
          GAMMA * length);
    } catch (InputException outOfRange) {
      return Optional.empty();
    }
  }

  private Optional<Stage> solve(SlabSystem system, double[] start, double weight) {
    boolean jumping =
        schemes.systems.stream()
            .map(SchemeSystem::model)
            .anyMatch(
                model ->
                    model.materials.stream()
                        .anyMatch(material -> model.roughness().has(material.storage.term())));
    return (jumping
            ? system.solve(
                start,
                new ContentControl(
                    schemes,
                    IntStream.range(0, ranges.size())
                        .mapToObj(field -> ranges.get(field).join(data.get(field)))
                        .toList(),
                    PRECISION),
                0)
            : system.solve(start))
        .map(u -> new Stage(system, new State(system.end(), u), weight));
  }

  private double noise(int field) {
    return NOISE * ranges.get(field).join(data.get(field)).scale();
  }

  /** The tightest of 0 and the ends of the data that a field lies within. */
  private Range bounds(State state, int field) {
    Range own =
        Range.of(schemes.layout().field(state.u(), field), state.u().length / ranges.size());
    return new Range(
        DoubleStream.of(0, data.get(field).least())
            .filter(bound -> own.least() >= bound - noise(field))
            .max()
            .orElse(Double.NEGATIVE_INFINITY),
        DoubleStream.of(0, data.get(field).most())
            .filter(bound -> own.most() <= bound + noise(field))
            .min()
            .orElse(Double.POSITIVE_INFINITY));
  }

  private boolean keeps(List<Range> bounds, double[] u) {
    return IntStream.range(0, bounds.size())
        .allMatch(
            field -> {
              Range own = Range.of(schemes.layout().field(u, field), u.length / bounds.size());
              double noise = NOISE * (own.most() - own.least());
              return own.least() >= bounds.get(field).least() - noise
                  && own.most() <= bounds.get(field).most() + noise;
            });
  }

  private void noteData(State state) {
    if (schemes.traits().loadsTimed()
        || schemes.systems.stream().anyMatch(system -> system.model().valuesTimed())) {
      List<SchemeSystem> own = schemes.at(state);
      IntStream.range(0, data.size())
          .forEach(
              field ->
                  own.get(field)
                      .dataRange()
                      .ifPresent(range -> data.set(field, range.join(data.get(field)))));
      survey(state);
    }
  }

  /** Takes note of a step's end, and removes the solvers' noise where that alone leaves a bound. */
  void accept(State state) {
    int fields = ranges.size();
    for (int field = 0; field < fields; field++) {
      Range own = Range.of(schemes.layout().field(state.u(), field), state.u().length / fields);
      Range bounds = bounds(state, field);
      double noise = NOISE * (own.most() - own.least());
      for (int k = field; k < state.u().length; k += fields) {
        double within = bounds.clamp(state.u()[k]);
        state.u()[k] = Math.abs(within - state.u()[k]) <= noise ? within : state.u()[k];
      }
      ranges.set(
          field,
          Range.of(schemes.layout().field(state.u(), field), state.u().length / fields)
              .join(ranges.get(field)));
    }
    survey(state);
  }

  private void survey(State state) {
    if (schemes.traits().linear()
        || IntStream.range(0, ranges.size())
            .allMatch(
                field ->
                    surveyed(field)
                        .equals(surveyed(field).join(ranges.get(field)).join(data.get(field))))) {
      return;
    }
    List<SchemeSystem> reading = schemes.at(state);
    schemes =
        schemes.with(
            schemes.group.map(
                k -> {
                  Range known = surveyed(k);
                  Range wanted = known.join(ranges.get(k)).join(data.get(k));
                  double ahead = AHEAD * (wanted.most() - wanted.least());
                  Model model = reading.get(k).confinedAround(wanted).model();
                  Range safe = model.roughness().safe();
                  Range wider =
                      new Range(
                          safe.clamp(wanted.least() - (wanted.least() < known.least() ? ahead : 0)),
                          safe.clamp(wanted.most() + (wanted.most() > known.most() ? ahead : 0)));
                  return schemes
                      .systems
                      .get(k)
                      .of(
                          schemes
                              .systems
                              .get(k)
                              .model()
                              .with(
                                  RoughnessSurvey.observe(
                                      model.roughness(), Probes.of(model), wider)));
                }));
    stepping =
        stepping(schemes.traits().constantCapacity() ? new Tabulated(schemes, state) : schemes);
  }

  private Range surveyed(int field) {
    return schemes.systems.get(field).model().roughness().reached();
  }
}
