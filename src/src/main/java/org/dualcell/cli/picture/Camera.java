package org.dualcell.cli.picture;

import org.dualcell.Mesh;

/** A parallel projection that fits a mesh into a picture, stretching it where it is very thin. */
final class Camera {
  /** No side of the mesh's box is drawn shorter than this share of the longest. */
  static final double THINNEST = 1 / 12.0;

  final int width;
  final int height;
  private final Mesh mesh;
  private final BoundingBox box;
  private final double[][] directions;
  private final double[] stretch = {1, 1, 1};

  /** Per direction of the picture, the pixels per length along each axis. */
  private final double[][] rates = new double[3][3];

  /** The longer side of the picture gets so many pixels. */
  Camera(Mesh mesh, BoundingBox box, double[][] directions, int pixels) {
    this.mesh = mesh;
    this.box = box;
    this.directions = directions;
    double longest = 0;
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      boolean seen = directions[0][axis] != 0 || directions[1][axis] != 0;
      longest = Math.max(longest, seen ? box.extent(axis) : 0);
    }
    double[] spans = new double[2];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      if (directions[0][axis] != 0 || directions[1][axis] != 0) {
        stretch[axis] = Math.ceil(THINNEST * longest / box.extent(axis));
      }
      for (int side = 0; side < 2; side++) {
        spans[side] += Math.abs(directions[side][axis]) * stretch[axis] * box.extent(axis);
      }
    }
    double zoom = (pixels - 2) / Math.max(spans[0], spans[1]);
    width = (int) Math.round(zoom * spans[0]) + 2;
    height = (int) Math.round(zoom * spans[1]) + 2;
    for (int side = 0; side < 3; side++) {
      for (int axis = 0; axis < 3; axis++) {
        rates[side][axis] = (side == 1 ? -zoom : zoom) * stretch[axis] * directions[side][axis];
      }
    }
  }

  /** The directions for a look along an axis, with the two others in their order. */
  static double[][] along(int axis) {
    double[][] directions = new double[3][3];
    directions[0][axis == 0 ? 1 : 0] = 1;
    directions[1][axis == 2 ? 1 : 2] = 1;
    return directions;
  }

  boolean looksUp() {
    return directions[2][2] < 0;
  }

  /** Each vertex's column, its row from the top, and its nearness, all in pixels. */
  float[] project() {
    double[] middle = {width / 2.0, height / 2.0, 0};
    float[] screen = new float[3 * mesh.vertexCount()];
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      for (int side = 0; side < 3; side++) {
        double place = middle[side];
        for (int axis = 0; axis < mesh.dimension(); axis++) {
          place += rates[side][axis] * (mesh.coordinate(vertex, axis) - box.middle(axis));
        }
        screen[3 * vertex + side] = (float) place;
      }
    }
    return screen;
  }

  /** The same for a point of three coordinates. */
  double[] project(double[] point) {
    double[] offset = new double[3];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      offset[axis] = point[axis] - box.middle(axis);
    }
    double[] place = turn(offset);
    return new double[] {width / 2.0 + place[0], height / 2.0 + place[1], place[2]};
  }

  /** The pixels by which a vector leads to the right, down and nearer. */
  double[] turn(double[] vector) {
    return new double[] {
      Places.dot(rates[0], vector), Places.dot(rates[1], vector), Places.dot(rates[2], vector)
    };
  }

  /** The true length of the part of a vector that lies in the picture's plane. */
  double inPlane(double[] vector) {
    return Math.hypot(Places.dot(directions[0], vector), Places.dot(directions[1], vector));
  }

  /** Says which axes are stretched, if any. */
  String distortion() {
    StringBuilder text = new StringBuilder();
    for (int axis = 0; axis < 3; axis++) {
      if (stretch[axis] > 1) {
        text.append("; ")
            .append(BoundingBox.name(axis))
            .append(" is stretched ")
            .append((long) stretch[axis])
            .append("-fold");
      }
    }
    return text.toString();
  }
}
