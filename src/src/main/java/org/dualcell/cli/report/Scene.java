package org.dualcell.cli.report;

import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Solution;
import org.dualcell.cli.picture.Bands;
import org.dualcell.cli.picture.BoundingBox;
import org.dualcell.cli.picture.Cut;
import org.dualcell.cli.picture.Png;
import org.dualcell.cli.picture.Scale;
import org.dualcell.cli.picture.Solid;

/**
 * Writes a solid's fields for report.js, which lets them be turned, cut and stepped through. All
 * that it needs stands in elements and their attributes, which are hidden until it runs.
 */
final class Scene {

  /** Coordinates and values are whole numbers up to this, over their ranges. */
  private static final int STEPS = 0xffff;

  /** The modules of three.js, each after those that it imports. */
  private static final List<String> LIBRARY =
      List.of("three.core.min.js", "three.module.min.js", "OrbitControls.js");

  private Scene() {}

  static void write(Html html, Stage stage, List<Reel> reels) {
    Mesh mesh = reels.get(0).mesh();
    Solid solid = Solid.of(mesh);
    BoundingBox box = BoundingBox.of(mesh);
    int[] positions = new int[3 * solid.vertices().length];
    Arrays.setAll(
        positions,
        k ->
            (int)
                Math.round(
                    STEPS * box.share(k % 3, mesh.coordinate(solid.vertices()[k / 3], k % 3))));
    html.element(
        "div",
        () -> {
          array(html, "positions", positions, 3);
          array(html, "cells", solid.cells(), 1);
          array(html, "skin", solid.skin(), 1);
          LIBRARY.forEach(name -> data(html, "library", Page.bytes("three/" + name)));
          html.element("div", () -> marks(html, stage, box), "class", "stage");
          reels.forEach(reel -> field(html, stage, reel, solid));
          html.aside(
              "Drag to turn, and scroll after a click to zoom."
                  + (solid.cells().length < 4 * mesh.cellCount()
                      ? " The mesh is coarsened here."
                      : "")
                  + " Drawn with three.js, by its authors, under the MIT licence.");
        },
        "id",
        "scene",
        "hidden",
        "",
        "data-low",
        numbers(Arrays.stream(box.low())),
        "data-high",
        numbers(Arrays.stream(box.high())),
        "data-sides",
        numbers(Arrays.stream(box.proportions())),
        "data-eye",
        numbers(Arrays.stream(stage.standpoint.directions()[2])),
        "data-focus",
        numbers(
            stage.cuts.stream()
                .sorted(Comparator.comparingInt(Cut::axis))
                .mapToDouble(cut -> box.share(cut.axis(), cut.place()))),
        "data-times",
        numbers(reels.get(0).times().stream().mapToDouble(Double::doubleValue)),
        "data-first",
        reels.get(0).first());
    html.trusted("\n");
  }

  private static void marks(Html html, Stage stage, BoundingBox box) {
    for (GoalPlace place : stage.places) {
      html.element(
          "span",
          stage.goalName(place.goal()),
          "class",
          "mark",
          "data-at",
          numbers(
              place.points().stream()
                  .flatMapToDouble(
                      point ->
                          IntStream.range(0, 3)
                              .mapToDouble(axis -> box.share(axis, point[axis])))));
    }
  }

  private static void field(Html html, Stage stage, Reel reel, Solid solid) {
    Scale range = reel.range();
    Bands bands = Bands.of(range);
    int count = solid.vertices().length;
    int[] shares = new int[count * reel.frames().size()];
    int next = 0;
    for (Solution frame : reel.frames()) {
      double[] values = frame.values();
      for (int vertex : solid.vertices()) {
        shares[next++] = (int) Math.round(STEPS * range.share(values[vertex]));
      }
    }
    html.element(
        "div",
        () -> {
          array(html, "values", shares, 1);
          Figure.bar(html, bands);
        },
        "class",
        "field",
        "data-name",
        reel.title(stage, -1));
  }

  private static String numbers(DoubleStream values) {
    return values.mapToObj(Double::toString).collect(Collectors.joining(" "));
  }

  /**
   * Each number less the one so many places before, with its sign in the lowest bit; of those the
   * first bytes, then the second ones, and the third. That deflates well.
   */
  private static void array(Html html, String name, int[] numbers, int stride) {
    byte[] planes = new byte[3 * numbers.length];
    for (int k = 0; k < numbers.length; k++) {
      int step = numbers[k] - (k < stride ? 0 : numbers[k - stride]);
      int folded = step << 1 ^ step >> 31;
      for (int plane = 0; plane < 3; plane++) {
        planes[plane * numbers.length + k] = (byte) (folded >> (8 * plane));
      }
    }
    data(html, name, planes);
  }

  private static void data(Html html, String name, byte[] bytes) {
    html.trusted("<data class=\"" + name + "\" value=\"")
        .trusted(Base64.getEncoder().encodeToString(Png.deflated(bytes)))
        .trusted("\"></data>");
  }
}
