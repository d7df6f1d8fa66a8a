package org.dualcell.engine.law;

import java.util.List;
import java.util.Optional;
import org.dualcell.Enclosure;

/** A term at one place, as a function of u alone. */
public final class Probe {
  final Term term;
  final List<Section> entries;

  Probe(Term term, List<Section> entries) {
    this.term = term;
    this.entries = entries;
  }

  /** As {@link Term#blend}. */
  double blend(double u) {
    double sum = 0;
    for (Section entry : entries) {
      sum = Term.MIXING * sum + entry.at(u);
    }
    return sum;
  }

  /** What the entries can do between two values of u, if all tell. */
  public Optional<Enclosure> enclose(double from, double to) {
    return Term.union(entries.size(), k -> entries.get(k).enclose(from, to));
  }
}
