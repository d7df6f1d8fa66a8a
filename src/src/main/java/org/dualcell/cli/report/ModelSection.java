package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.cases.Presentation.Kind;
import org.dualcell.cases.Presentation.Table;
import org.dualcell.cli.picture.Palette;
import org.dualcell.cli.picture.Places;
import org.dualcell.cli.picture.Portrait;

/** Draws and lists each field's materials and conditions, as the case has stated them. */
final class ModelSection {

  private static final int MOST_TERMS = 400;

  private final Html html;
  private final Stage stage;
  private final ModelDrawing drawing;

  /** A line of a table, with the number of its colour; -1 for none. */
  private record Row(int colour, String name, Map<String, String> keys) {}

  ModelSection(Html html, Stage stage) {
    this.html = html;
    this.stage = stage;
    drawing = new ModelDrawing(html, stage);
  }

  void write() {
    html.element("h2", "The model");
    boolean named = !stage.level.fields().isEmpty();
    List<String> drawn = new ArrayList<>();
    for (Portrait field : stage.fields) {
      if (named) {
        html.element("h3", "The field " + Page.brief(field.name()));
      }
      drawn.add(named ? field.name() : "");
      write(field.name(), drawn.get(drawn.size() - 1));
    }
    List<Table> rest =
        stage.presentation.model().stream()
            .filter(table -> table.kind() == Kind.PARAMETERS || !drawn.contains(table.field()))
            .toList();
    list(
        "other tables",
        rest.stream().map(table -> new Row(-1, heading(table), table.keys())).toList(),
        Palette.MATERIALS);
  }

  /** A study that was built in Java has no words for its terms, so no default may be listed. */
  private boolean stated() {
    return stage.subject.input().isPresent();
  }

  private static String heading(Table table) {
    return Stream.of(table.field(), table.kind().name().toLowerCase(Locale.ROOT), table.name())
        .filter(word -> !word.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private List<Table> tables(String owner, Kind kind) {
    return stage.presentation.model().stream()
        .filter(table -> table.field().equals(owner) && table.kind() == kind)
        .toList();
  }

  private void write(String field, String owner) {
    List<Row> materials = new ArrayList<>();
    int[] ofCell = materials(owner, materials);
    List<Row> conditions = new ArrayList<>();
    int[] ofFacet = conditions(field, owner, conditions);
    Problem problem =
        stage.study.problem().fields().stream()
            .filter(own -> own.name().equals(field))
            .map(Problem.NamedField::problem)
            .findFirst()
            .orElse(stage.study.problem());
    List<double[]> wells =
        problem.wells().stream().limit(1000).map(well -> GoalPlace.padded(well.at())).toList();
    drawing.write(field, cell -> ofCell[cell], facet -> ofFacet[facet], wells);
    tables(owner, Kind.WELL).forEach(well -> conditions.add(new Row(-1, "well", well.keys())));
    html.element(
        "div",
        () -> {
          list("material", materials, Palette.MATERIALS);
          list("condition", conditions, Palette.CONDITIONS);
        },
        "class",
        "figures");
  }

  /** Fills in their rows, and returns each drawn cell's colour. */
  private int[] materials(String owner, List<Row> rows) {
    Mesh mesh = stage.mesh;
    Map<String, String> usual = new LinkedHashMap<>(stated() ? Map.of("diffusion", "1") : Map.of());
    tables(owner, Kind.EQUATION).forEach(table -> usual.putAll(table.keys()));
    List<Table> regions = tables(owner, Kind.REGION);
    Map<List<Integer>, Integer> byTags = new HashMap<>();
    Map<String, Integer> byName = new HashMap<>();
    int[] colours = new int[mesh.cellCount()];
    for (int cell = 0; cell < colours.length; cell++) {
      colours[cell] =
          byTags.computeIfAbsent(
              mesh.cellTags(cell),
              tags -> {
                List<Table> own =
                    regions.stream()
                        .filter(
                            table ->
                                GoalPlace.tags(mesh.regions(), table.name()).stream()
                                    .anyMatch(tags::contains))
                        .toList();
                Map<String, String> terms = new LinkedHashMap<>(usual);
                // Of regions that overlap, the first that has a term sets it.
                for (int k = own.size() - 1; k >= 0; k--) {
                  terms.putAll(own.get(k).keys());
                }
                return byName.computeIfAbsent(
                    own.isEmpty()
                        ? label(mesh, tags)
                        : own.stream().map(Table::name).collect(Collectors.joining(" in ")),
                    name -> {
                      rows.add(new Row(rows.size(), name, terms));
                      return rows.size() - 1;
                    });
              });
    }
    return colours;
  }

  private static String label(Mesh mesh, List<Integer> tags) {
    boolean alone = mesh.regions().size() < 2;
    return mesh.regions().stream()
        .filter(part -> tags.contains(part.tag()) && !(alone && part.name().isEmpty()))
        .map(Part::label)
        .findFirst()
        .orElse(alone ? "everywhere" : "elsewhere");
  }

  /** Fills in their rows, and returns each drawn boundary facet's colour. */
  private int[] conditions(String field, String owner, List<Row> rows) {
    List<String> entries = stage.level.conditions().getOrDefault(field, List.of());
    Map<String, Map<String, String>> stated = new LinkedHashMap<>();
    for (Kind kind : List.of(Kind.BOUNDARY, Kind.INTERFACE)) {
      tables(owner, kind).forEach(table -> stated.putIfAbsent(table.name(), table.keys()));
    }
    Map<String, Integer> colours = new HashMap<>();
    int next = 1;
    for (String name :
        Stream.concat(stated.keySet().stream(), entries.stream()).distinct().toList()) {
      Map<String, String> keys = stated.getOrDefault(name, implied(name, stated));
      boolean closed =
          name.isEmpty()
              || (keys.getOrDefault("flux", "").equals("0") && !keys.containsKey("transfer"));
      colours.put(name, closed ? 0 : next++);
      rows.add(new Row(closed ? 0 : next - 1, name.isEmpty() ? "the axis" : name, keys));
    }
    IntUnaryOperator origin = origins();
    return IntStream.range(0, stage.mesh.boundaryFacetCount())
        .map(
            facet ->
                entries.isEmpty()
                    ? 0
                    : colours.getOrDefault(entries.get(origin.applyAsInt(facet)), 0))
        .toArray();
  }

  /** What holds on a part that has no table. */
  private Map<String, String> implied(String name, Map<String, Map<String, String>> stated) {
    if (stated() && name.equals(Problem.DEFAULT) && !stated.containsKey(name)) {
      return Map.of(
          "value",
          stage.level.history().isPresent() ? "0, if the field diffuses or is carried" : "0");
    }
    return stated.entrySet().stream()
        .filter(other -> name.equals(other.getValue().get("periodic")))
        .findFirst()
        .map(other -> Map.of("periodic", other.getKey()))
        .orElse(Map.of());
  }

  /** For each drawn boundary facet, the level's: that of its cell's parent which it faces like. */
  private IntUnaryOperator origins() {
    Mesh level = stage.level.mesh();
    Mesh drawn = stage.mesh;
    if (drawn == level) {
      return facet -> facet;
    }
    Map<Integer, List<Integer>> byCell =
        IntStream.range(0, level.boundaryFacetCount())
            .boxed()
            .collect(Collectors.groupingBy(level::facetCell));
    int pieces = drawn.cellCount() / level.cellCount();
    return facet -> {
      List<Integer> own = byCell.getOrDefault(drawn.facetCell(facet) / pieces, List.of(0));
      return own.get(
          Places.nearest(
              own.size(), k -> Places.normal(level, own.get(k)), Places.normal(drawn, facet)));
    };
  }

  private void list(String kind, List<Row> rows, Palette palette) {
    if (rows.isEmpty()) {
      return;
    }
    html.element(
        "div",
        () -> {
          List<Row> shown = Page.first(html, rows, "rows");
          html.element(
              "table",
              () -> {
                html.element("tr", () -> html.element("th", kind, "colspan", 2));
                shown.forEach(row -> html.element("tr", () -> cells(row, palette)));
              },
              "class",
              "listing");
        });
  }

  private void cells(Row row, Palette palette) {
    html.element(
        "td",
        () -> {
          if (row.colour >= 0) {
            html.element(
                "span",
                "",
                "class",
                "swatch",
                "style",
                "color:" + Figure.colour(palette.colour(row.colour)));
          }
          html.text(Page.brief(row.name));
        });
    html.element(
        "td",
        Page.cut(
            row.keys.entrySet().stream()
                .map(
                    key ->
                        key.getKey()
                            + (key.getKey().equals("where") ? " " : " = ")
                            + key.getValue())
                .collect(Collectors.joining("\n")),
            MOST_TERMS));
  }
}
