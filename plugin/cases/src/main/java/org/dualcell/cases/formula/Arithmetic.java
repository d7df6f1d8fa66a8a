package org.dualcell.cases.formula;

/** The operations that {@link Math} lacks. Truth is 1, falsehood is 0, and all but 0 is true. */
final class Arithmetic {
  private Arithmetic() {}

  static double less(double left, double right) {
    return left < right ? 1 : 0;
  }

  static double atMost(double left, double right) {
    return left <= right ? 1 : 0;
  }

  static double equal(double left, double right) {
    return left == right ? 1 : 0;
  }

  static double not(double test) {
    return test == 0 ? 1 : 0;
  }

  static double and(double left, double right) {
    return left != 0 && right != 0 ? 1 : 0;
  }

  static double or(double left, double right) {
    return left != 0 || right != 0 ? 1 : 0;
  }

  /** The value not chosen has no effect, even if it is NaN. */
  static double choose(double test, double then, double otherwise) {
    return test == 0 ? otherwise : Double.isNaN(test) ? test : then;
  }

  /** Pays for {@link Math#hypot} only where the squares leave the range of normal numbers. */
  static double hypot(double first, double second) {
    double squares = first * first + second * second;
    return squares >= Double.MIN_NORMAL && squares <= Double.MAX_VALUE
        ? Math.sqrt(squares)
        : Math.hypot(first, second);
  }
}
