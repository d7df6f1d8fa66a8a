package org.dualcell.cli.template;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.ReadOptions;
import org.dualcell.cli.picture.BoundingBox;

/** Writes a case for a mesh that runs as it stands, and shows in comments what else can be said. */
public final class Template {
  private final Mesh mesh;
  private final StringBuilder text = new StringBuilder();

  private final Map<Part, Part> periodic;

  private Template(MeshFile file) {
    mesh = file.mesh();
    periodic = Offers.periodic(file);
  }

  /** The case for a mesh, which it names by a path with forward slashes. */
  public static String of(MeshFile file, String path, boolean outline, ReadOptions options) {
    Template template = new Template(file);
    template.equation(path, outline);
    if (options.merge() || !options.tags().isEmpty()) {
      template
          .text
          .append("\n[import]\nmerge = ")
          .append(options.merge())
          .append("\ntags = ")
          .append(quoted(options.tags()))
          .append("\n");
    }
    template.fields(file);
    template.regions();
    template.goal(template.boundaries());
    return template.text.toString();
  }

  private void equation(String path, boolean outline) {
    text.append(
        """
        # -div(A grad u) + b.grad u + c u = f. Any number may be a formula in quotes.
        # The mesh has %s.
        mesh = %s
        %s
        [parameters]                # constants for any formula
        k = 1

        [equation]                  # formulas in %s and u
        diffusion = "k"             # A; or a symmetric matrix, by rows
        # velocity = %-14s # b
        reaction = 0                # c
        source = 1                  # f
        """
            .formatted(
                BoundingBox.of(mesh).describe(),
                quoted(path),
                outline
                    ? String.format(
                        Locale.ROOT,
                        "\n[meshing]\n# size = %-18.1g # the greatest length of an edge\n",
                        Math.sqrt(mesh.measure()) / 20)
                    : "",
                List.of("x", "x, y", "x, y, z").get(mesh.dimension() - 1),
                "[1" + ", 0".repeat(mesh.dimension() - 1) + "]"));
  }

  private void fields(MeshFile file) {
    List<String> names =
        Stream.concat(file.cellFields().keySet().stream(), file.vertexFields().keySet().stream())
            .distinct()
            .toList();
    text.append(
        names.isEmpty()
            ? ""
            : "\n# The mesh has fields. With its table, one is a name in any formula.");
    for (int k = 0; k < names.size(); k++) {
      text.append("\n# [data.")
          .append(names.get(k).matches("[A-Za-z]\\w{2,}") ? names.get(k) : "field" + (k + 1))
          .append("]\n# field = ")
          .append(quoted(names.get(k)))
          .append("\n");
    }
  }

  private void regions() {
    if (!mesh.regions().isEmpty()) {
      text.append("\n# A region's table overrides terms of [equation] there.");
    }
    for (String label : labels(mesh.regions(), part -> true)) {
      text.append("\n[region.").append(key(label)).append("]\n# diffusion = 1\n");
    }
  }

  /**
   * Returns the labels of the tables. A part that earlier ones cover would only cause a warning.
   */
  private List<String> boundaries() {
    Set<Integer> leading = new HashSet<>();
    boolean untagged = false;
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      untagged |= mesh.facetTags(facet).isEmpty();
      mesh.facetTags(facet).stream().findFirst().ifPresent(leading::add);
    }
    text.append(
        """

        # Each part of the boundary needs one of these, with n outward:
        #   value = 0                    u = value
        #   flux = 0                     A grad u . n = flux; 0 insulates, or lets a flow out
        #   transfer = 10, ambient = 20  A grad u . n = transfer * (ambient - u), on two lines
        # where = "x > 0.999" makes a part of the facets whose midpoints pass that test.
        """);
    List<String> tables =
        new ArrayList<>(labels(mesh.boundaries(), part -> leading.contains(part.tag())));
    List<String> others = new ArrayList<>(labels(mesh.boundaries(), part -> true));
    List<String> inner = labels(mesh.boundaries(), Offers.inner(mesh));
    others.removeAll(Set.copyOf(tables));
    others.removeAll(inner);
    if (untagged && !tables.contains(Problem.DEFAULT)) {
      tables.add(Problem.DEFAULT);
    }
    for (String label : tables) {
      text.append("\n[boundary.").append(key(label)).append("]");
      text.append(label.equals(Problem.DEFAULT) ? "          # all the rest" : "")
          .append("\nvalue = 0\n");
      periodic.forEach(
          (part, other) ->
              text.append(
                  part.label().equals(label)
                      ? "# periodic = "
                          + quoted(other.label())
                          + "   # in place of this value, and of that part's table\n"
                      : ""));
    }
    for (String label : inner) {
      text.append(
              "\n"
                  + "# This part lies inside the mesh. It may have a transfer across it, a source"
                  + " or a value.\n"
                  + "# [interface.")
          .append(key(label))
          .append("]\n# transfer = 1\n");
    }
    for (String label : others) {
      text.append("\n# The part ")
          .append(quoted(label))
          .append(" lies partly inside the mesh, or within the parts above.\n");
    }
    return tables;
  }

  private void goal(List<String> parts) {
    String point =
        IntStream.range(0, mesh.dimension())
            .mapToObj(
                axis ->
                    Double.toString(mesh.coordinate(mesh.vertex(mesh.cellCount() / 2, 0), axis)))
            .collect(Collectors.joining(", ", "[", "]"));
    text.append(
        """

        # The number that you want. Other types:
        #   "point", with at = %s
        #   "flux", with boundary = %s
        #   "max" or "min"
        # For several goals, write [[goal]] tables and give each a name.
        [goal]
        type = "mean"               # or "integral"; region or boundary narrows either
        integrand = "u"

        [adapt]                     # without this table: one solve and one estimate
        target = "corrected"        # or "value": the tolerance is for the finite volume value
        relative-tolerance = 0.01   # or tolerance, in the goal's units
        """
            .formatted(point, quoted(parts.get(0))));
  }

  /**
   * The name of each wanted part, or its tag where it has none; parts of one name share a table.
   */
  private static List<String> labels(List<Part> parts, Predicate<Part> wanted) {
    Set<String> names = parts.stream().map(Part::name).collect(Collectors.toSet());
    return parts.stream().filter(wanted).map(part -> label(part, names)).distinct().toList();
  }

  private static String label(Part part, Set<String> names) {
    if (part.name().equals(Problem.DEFAULT)) {
      return Integer.toString(part.tag());
    }
    // A name goes before a tag, so a part whose tag is another's name is left to the default.
    return part.name().isEmpty() && names.contains(part.label()) ? Problem.DEFAULT : part.label();
  }

  private static String key(String label) {
    return label.matches("[A-Za-z0-9_-]+") ? label : quoted(label);
  }

  /**
   * A TOML string that is also safe in a comment; unlike the library's, it keeps accents readable.
   */
  private static String quoted(String text) {
    return text.codePoints()
        .mapToObj(
            point ->
                point == '"' || point == '\\'
                    ? "\\" + Character.toString(point)
                    : Character.isISOControl(point)
                        ? "\\u" + HexFormat.of().toHexDigits((char) point)
                        : Character.toString(point))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
