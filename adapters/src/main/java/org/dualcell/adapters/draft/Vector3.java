package org.dualcell.adapters.draft;

/** A point or a direction in space. */
record Vector3(double x, double y, double z) {
  /** One of the points in an array of x, y, z triples. */
  static Vector3 at(double[] positions, int point) {
    return new Vector3(positions[3 * point], positions[3 * point + 1], positions[3 * point + 2]);
  }

  static Vector3 mean(Vector3... points) {
    Vector3 sum = new Vector3(0, 0, 0);
    for (Vector3 point : points) {
      sum = sum.minus(point);
    }
    return sum.times(-1.0 / points.length);
  }

  Vector3 minus(Vector3 other) {
    return new Vector3(x - other.x, y - other.y, z - other.z);
  }

  Vector3 times(double factor) {
    return new Vector3(factor * x, factor * y, factor * z);
  }

  Vector3 cross(Vector3 other) {
    return new Vector3(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double dot(Vector3 other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  Vector3 unit() {
    return times(1 / length());
  }
}
