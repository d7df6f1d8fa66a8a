package org.dualcell.adapters.abaqus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.adapters.abaqus.Scope.Card;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/** Reads the cards that define a mesh, and skips all others. */
final class AbaqusReader {
  private final AbaqusLines lines;
  private final MeshDraft draft = new MeshDraft();
  private final Scope model = new Scope();
  private final Map<String, Scope> parts = new LinkedHashMap<>();
  private final List<Scope.Instance> instances = new ArrayList<>();
  private Scope scope = model;

  private AbaqusReader(AbaqusLines lines) {
    this.lines = lines;
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    try (AbaqusLines lines = new AbaqusLines(request)) {
      AbaqusReader reader = new AbaqusReader(lines);
      for (Optional<Card> card = lines.next(); card.isPresent(); card = lines.next()) {
        reader.read(card.get(), request.options().merge());
      }
      if (!reader.scope.equals(reader.model)) {
        throw lines
            .text()
            .fault("the file ends within a part or an instance; copy or export it again");
      }
      if (!lines.text().endedLine()) {
        reader.draft.warn(
            request.name() + " ends without a line break; check that it is not cut short");
      }
      if (reader.instances.isEmpty()) {
        reader.parts.forEach(
            (name, part) ->
                reader.instances.add(new Scope.Instance(name, List.of(part), List.of())));
      }
      new AbaqusAssembly(reader.draft, reader.model, reader.instances).fill();
      return reader.draft.finish(request.name(), request.options());
    }
  }

  private void read(Card card, boolean merged) throws IOException {
    if (card.has("INPUT") && card.keyword().matches("NODE|ELEMENT")) {
      lines.include(card);
    }
    switch (card.keyword()) {
      case "PART" ->
          scope = parts.computeIfAbsent(AbaqusLines.key(card.get("NAME")), unused -> new Scope());
      case "INSTANCE" -> readInstance(card);
      case "ENDPART", "ENDINSTANCE" -> scope = model;
      case "NODE" -> readNodes(card);
      case "ELEMENT" -> readElements(card);
      case "NSET", "ELSET" -> readSet(card);
      case "SURFACE" -> readSurface(card);
      case "SOLIDSECTION", "SHELLSECTION" -> {
        // No set's name starts with a star.
        if (card.has("MATERIAL")) {
          scope.sets.add(
              new Scope.Members(
                  card,
                  false,
                  "*" + card.get("MATERIAL"),
                  new long[0],
                  List.of(card.get("ELSET"))));
        }
      }
      case "TIE" -> {
        if (!merged) {
          draft.warn(
              card.place()
                  + ": *TIE is not applied; join the parts with --merge, or in a case with merge ="
                  + " true under [import]");
        }
      }
      case "SYSTEM" -> {
        while (lines.hasData()) {
          if (Arrays.stream(lines.reals(6)).anyMatch(value -> value != 0)) {
            throw unsupported(card);
          }
        }
      }
      case "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY" -> throw unsupported(card);
      default -> {}
    }
  }

  private static InputException unsupported(Card card) {
    return card.fault(
        "*"
            + card.keyword()
            + " computes or moves the mesh here, which is not supported; export a file that lists"
            + " every node in Cartesian coordinates, and every element");
  }

  private void readInstance(Card card) throws IOException {
    Scope part = parts.get(AbaqusLines.key(card.get("PART")));
    if (part == null) {
      throw card.fault(
          "the part '" + card.get("PART") + "' is not defined; define it before its instance");
    }
    List<double[]> rows = new ArrayList<>();
    while (lines.hasData() && rows.size() < 2) {
      rows.add(lines.reals(7));
    }
    scope = new Scope();
    instances.add(new Scope.Instance(card.get("NAME"), List.of(part, scope), rows));
  }

  private void readNodes(Card card) throws IOException {
    if (!AbaqusLines.key(card.get("SYSTEM")).matches("R?")) {
      throw unsupported(card);
    }
    LongStream.Builder listed = LongStream.builder();
    DoubleStream.Builder positions = DoubleStream.builder();
    while (lines.hasData()) {
      listed.add(label());
      lines.text().skipBlanks();
      lines.text().skip(',');
      for (double coordinate : lines.reals(3)) {
        positions.add(coordinate);
      }
    }
    long[] numbers = listed.build().toArray();
    scope.nodes.add(new Scope.Nodes(card, numbers, positions.build().toArray()));
    name(card, true, LongStream.of(numbers));
  }

  private long label() throws IOException {
    long label = lines.text().integer();
    if (label < 0 || label >= AbaqusAssembly.LABELS) {
      throw lines
          .text()
          .fault(
              "the number "
                  + label
                  + " is outside 0 to "
                  + (AbaqusAssembly.LABELS - 1)
                  + "; correct it");
    }
    return label;
  }

  private void readElements(Card card) throws IOException {
    String type = AbaqusLines.key(card.get("TYPE"));
    Optional<ElementKind> kind = ElementKind.of(type);
    if (kind.isEmpty()) {
      if (!type.matches(
          "MASS|ROTARYI|HEATCAP|(SPRING|DASHPOT|CONN|GAP|DGAP|DCOUP|JOINT|ITS).*|D")) {
        throw card.fault(
            "the element type '"
                + type
                + "' is unknown; change it to one of the same shape, such as C3D4 or CPS3");
      }
      draft.note("elements of type " + type + " are no cells or facets, and were left out");
      name(card, false, LongStream.empty());
      return;
    }
    if (type.contains("AX") && kind.get().shape().dimension() == 2) {
      draft.axisymmetric();
    }
    int width = 1 + kind.get().nodes();
    LongStream.Builder listed = LongStream.builder();
    while (lines.hasData()) {
      for (int k = 0; k < width; k++) {
        if (k > 0
            && !lines.text().hasWordInLine()
            && !(lines.text().afterComma() && lines.hasData())) {
          throw lines
              .text()
              .fault(
                  "an element of type "
                      + type
                      + " needs "
                      + (width - 1)
                      + " nodes; the file is cut short or damaged");
        }
        listed.add(label());
      }
      if (lines.text().hasWordInLine()) {
        throw lines
            .text()
            .fault(
                "an element of type "
                    + type
                    + " has only "
                    + (width - 1)
                    + " nodes; correct the type");
      }
    }
    long[] rows = listed.build().toArray();
    scope.elements.add(new Scope.Elements(card, kind.get(), rows));
    name(card, false, IntStream.range(0, rows.length / width).mapToLong(row -> rows[width * row]));
  }

  /** Adds what a card has defined to the set that it names, if any. */
  private void name(Card card, boolean nodes, LongStream numbers) {
    String name = card.get(nodes ? "NSET" : "ELSET");
    if (!name.isEmpty()) {
      LongStream.Builder ranges = LongStream.builder();
      numbers.forEach(number -> ranges.add(number).add(number).add(1));
      scope.sets.add(new Scope.Members(card, nodes, name, ranges.build().toArray(), List.of()));
    }
  }

  private void readSet(Card card) throws IOException {
    if (card.keyword().equals("NSET") && card.has("ELSET")) {
      draft.warn(
          card.place()
              + ": the set '"
              + card.get("NSET")
              + "' lacks the nodes of the elements '"
              + card.get("ELSET")
              + "'; list them by number");
    }
    LongStream.Builder ranges = LongStream.builder();
    List<String> names = new ArrayList<>();
    while (lines.hasData()) {
      if (card.has("GENERATE")) {
        ranges
            .add(label())
            .add(label())
            .add(lines.text().hasWordInLine() ? Math.max(1, label()) : 1);
      } else if (Character.isDigit(lines.text().peek())) {
        long number = label();
        ranges.add(number).add(number).add(1);
      } else {
        names.addAll(AbaqusLines.fields(lines.text().restOfLine()));
      }
    }
    scope.sets.add(
        new Scope.Members(
            card,
            card.keyword().equals("NSET"),
            card.get(card.keyword()),
            ranges.build().toArray(),
            names));
  }

  private void readSurface(Card card) throws IOException {
    if (!AbaqusLines.key(card.get("TYPE")).matches("|ELEMENT|NODE")
        || card.has("COMBINE")
        || card.has("CROP")) {
      draft.note(
          "the surface '"
              + card.get("NAME")
              + "' lists neither elements nor nodes, and was left out");
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    while (lines.hasData()) {
      rows.add(AbaqusLines.fields(lines.text().restOfLine()));
    }
    rows.removeIf(List::isEmpty);
    scope.surfaces.add(new Scope.Surface(card, rows));
  }
}
