package org.dualcell.adapters.abaqus;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dualcell.adapters.draft.ElementShape;

/** What the name of an Abaqus element says of its shape. */
record ElementKind(ElementShape shape, int nodes, boolean shell) {
  private static final Pattern SOLID =
      Pattern.compile("(?:(?:D|DC|A|EM|E|F|Q)?C3D|COH3D|GK3D|Q3D|SC|CSS)(\\d\\d?)\\D*");
  private static final Pattern PLANE =
      Pattern.compile(
          "(?:CPS|CPEG?|CG?AX|(?:DCC?|AC|EMC|COH)(?:2D|AX)|(?:SF)?M3D|R3D|D?S|STRI)(\\d)(?:5|R5|\\D*)");
  private static final Pattern LINE =
      Pattern.compile(
          "(?:T[23]D|(?:DCC?|AC)1D|R2D|RB[23]D|RAX)([23])\\D*|(?:B|PIPE)[23]([123])\\D*|(?:D?S|M)AX([12])\\D*");

  /** The corners of the faces S1, S2 and so on, a digit each. */
  private static final Map<ElementShape, List<String>> FACES =
      Map.of(
          ElementShape.TRIANGLE, List.of("01", "12", "20"),
          ElementShape.QUADRILATERAL, List.of("01", "12", "23", "30"),
          ElementShape.TETRAHEDRON, List.of("012", "031", "132", "230"),
          ElementShape.PYRAMID, List.of("0123", "041", "142", "243", "340"),
          ElementShape.PRISM, List.of("012", "354", "0341", "1452", "2530"),
          ElementShape.HEXAHEDRON, List.of("0123", "4765", "0451", "1562", "2673", "3740"));

  /** Nothing for springs, masses, connectors, and any unknown name. */
  static Optional<ElementKind> of(String type) {
    Matcher solid = SOLID.matcher(type);
    Matcher plane = PLANE.matcher(type);
    Matcher line = LINE.matcher(type);
    if (line.matches()) {
      boolean quadratic =
          "3".equals(line.group(1)) || "2".equals(line.group(2)) || "2".equals(line.group(3));
      return Optional.of(new ElementKind(ElementShape.LINE, quadratic ? 3 : 2, false));
    }
    int nodes =
        solid.matches()
            ? Integer.parseInt(solid.group(1))
            : plane.matches() ? Integer.parseInt(plane.group(1)) : 0;
    ElementShape shape =
        solid.matches()
            ? switch (nodes) {
              case 4, 10 -> ElementShape.TETRAHEDRON;
              case 5, 13 -> ElementShape.PYRAMID;
              case 6, 15 -> ElementShape.PRISM;
              case 8, 20, 27 -> ElementShape.HEXAHEDRON;
              default -> null;
            }
            : switch (nodes) {
              case 3, 6 -> ElementShape.TRIANGLE;
              case 4, 8, 9 -> ElementShape.QUADRILATERAL;
              default -> null;
            };
    return Optional.ofNullable(shape)
        .map(known -> new ElementKind(known, nodes, type.matches("(D?S|STRI|(SF)?M3D)\\d.*")));
  }

  /**
   * The face that a label such as S2 or E1 names; 0 or less for the element itself. CalculiX counts
   * a shell's two sides first.
   */
  int side(String label) {
    return !label.matches("[SE][1-9]")
        ? 0
        : label.charAt(1) - '0' - (shell && label.startsWith("S") ? 2 : 0);
  }

  /** The corners of a face, from 1; none if there is no such face. */
  int[] face(int number) {
    List<String> faces = FACES.getOrDefault(shape, List.of());
    return number < 1 || number > faces.size()
        ? new int[0]
        : faces.get(number - 1).chars().map(digit -> digit - '0').toArray();
  }
}
