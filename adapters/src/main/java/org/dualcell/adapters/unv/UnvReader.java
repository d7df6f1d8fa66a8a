package org.dualcell.adapters.unv;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.dualcell.MeshFile;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.DraftField;
import org.dualcell.adapters.draft.DraftSet;
import org.dualcell.adapters.draft.EdgeOrder;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/**
 * Reads the datasets of nodes, elements, groups and results. Each stands between two lines of -1.
 */
final class UnvReader {
  private static final int END = -1;
  private static final int NODE = 7;
  private static final int ELEMENT = 8;
  private static final int MOST_NODES = 1000;

  private final Tokenizer text;
  private final MeshDraft draft = new MeshDraft();
  private final MeshDraft.Place place;

  private UnvReader(Tokenizer text) {
    this.text = text;
    place = text::fault;
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    UnvReader reader = new UnvReader(Tokenizer.of(request.input(), request.name()));
    while (reader.text.hasWord()) {
      reader.text.expect("-1");
      reader.readDataset(reader.text.word());
    }
    return reader.draft.finish(request.name(), request.options());
  }

  private void readDataset(String number) throws IOException {
    text.skipLine();
    switch (number) {
      case "2411", "781", "15" -> readNodes();
      case "2412" -> readElements(6);
      case "780" -> readElements(8);
      case "2435", "2452", "2467", "2477" -> readGroups(4);
      case "2417", "2429", "2430", "2432" -> readGroups(2);
      case "2414" -> readResult();
      default -> skipDataset();
    }
  }

  private void skipDataset() throws IOException {
    while (!text.restOfLine().equals("-1")) {
      text.skipLine();
    }
  }

  private void skip(int numbers) throws IOException {
    for (int left = numbers; left > 0; left--) {
      text.real();
    }
  }

  private void readNodes() throws IOException {
    for (long number = text.integer(); number != END; number = text.integer()) {
      skip(3);
      draft.node(number, text.real(), text.real(), text.real(), place);
    }
  }

  /** Takes the length of an element's first line, which ends with its number of nodes. */
  private void readElements(int heading) throws IOException {
    long[] listed = new long[MOST_NODES];
    long[] nodes = new long[MOST_NODES];
    for (long number = text.integer(); number != END; number = text.integer()) {
      int descriptor = text.count();
      skip(heading - 3);
      int count = text.count();
      Optional<ElementShape> ofGmsh = UnvElement.ofGmsh(descriptor, count);
      Optional<ElementShape> shape = ofGmsh.or(() -> UnvElement.shape(descriptor, count));
      if (count > MOST_NODES || (shape.isEmpty() && descriptor < 120)) {
        throw text.fault(
            "element "
                + number
                + " of type "
                + descriptor
                + " with "
                + count
                + " nodes is damaged or not supported; export linear or quadratic elements");
      }
      skip(UnvElement.isBeam(descriptor) ? heading - 3 : 0);
      for (int k = 0; k < count; k++) {
        listed[k] = text.integer();
      }
      if (shape.isEmpty()) {
        draft.note("elements of type " + descriptor + " are no cells or facets, and were left out");
        continue;
      }
      if (UnvElement.isAxisymmetric(descriptor)) {
        draft.axisymmetric();
      }
      if (ofGmsh.isPresent()) {
        draft.element(shape.get(), number, List.of(), listed, place);
        draft.edgeNodes(
            shape.get(), shape.get().order(count, false), EdgeOrder.GMSH, number, listed, place);
        continue;
      }
      for (int k = 0; k < count; k++) {
        nodes[k] = listed[UnvElement.place(shape.get(), count, k)];
      }
      draft.element(shape.get(), count, number, List.of(), nodes, place);
    }
  }

  /** Takes the numbers per member, of which the first two are its kind and its number. */
  private void readGroups(int width) throws IOException {
    for (long number = text.integer(); number != END; number = text.integer()) {
      long members = 0;
      while (text.hasWordInLine()) {
        members = text.count();
      }
      text.skipLine();
      DraftSet set =
          draft.set(text.hasWordInLine() ? text.restOfLine() : Long.toString(number), (int) number);
      for (; members > 0; members--) {
        long kind = text.integer();
        long member = text.integer();
        if (kind == END || member == END) {
          throw text.fault("a group has fewer members than its count says; export the file again");
        }
        skip(width - 2);
        if (kind == NODE) {
          set.node(member);
        } else if (kind == ELEMENT) {
          set.element(member);
        }
      }
    }
  }

  private void readResult() throws IOException {
    text.skipLine();
    String name = text.hasWordInLine() ? text.restOfLine() : "result";
    long location = text.integer();
    // The rest of this line, and five of free text.
    for (int line = 0; line < 6; line++) {
      text.skipLine();
    }
    skip(4);
    long type = text.integer();
    int components = text.count();
    if (location < 1 || location > 2 || type > 4 || components == 0) {
      draft.note(
          "the result '"
              + name
              + "' is complex, or lies on neither nodes nor elements, and was left out");
      skipDataset();
      return;
    }
    // Four lines say which step or mode it is.
    for (int line = 0; line < 5; line++) {
      text.skipLine();
    }
    DraftField field = new DraftField(components);
    if ((location == 1 ? draft.nodeFields() : draft.elementFields()).put(name, field) != null) {
      draft.note("field '" + name + "' has several time steps; the last was kept");
    }
    for (long number = text.integer(); number != END; number = text.integer()) {
      field.entry(number);
      int layers = location == 1 ? 0 : text.count() - components;
      for (int k = 0; k < components; k++) {
        field.value(text.real());
      }
      skip(layers);
    }
  }
}
