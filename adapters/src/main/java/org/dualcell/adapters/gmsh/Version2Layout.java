package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The nodes and elements of MSH 1 and 2, where each element carries the tag of one group. */
final class Version2Layout implements GmshReader.Layout {
  private final GmshInput input;
  private final Map<Integer, List<Integer>> groups = new HashMap<>();

  Version2Layout(GmshInput input) {
    this.input = input;
  }

  @Override
  public boolean read(String section) throws IOException {
    switch (section) {
      case "Nodes", "NOD", "ParametricNodes" -> readNodes(section);
      case "Elements" -> readElements();
      case "ELM" -> readVersion1Elements();
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readNodes(String section) throws IOException {
    int count = input.textCount();
    input.startData();
    for (int node = 0; node < count; node++) {
      input.node(input.number(false));
      if (section.equals("ParametricNodes")) {
        int dimension = input.dimension(input.integer());
        input.skipIntegers(1);
        input.skipReals(dimension % 3);
      } else if (section.equals("NOD")) {
        // Version 1 may add parameters without saying so.
        while (input.text.hasWordInLine()) {
          input.real();
        }
      }
    }
  }

  private void readElements() throws IOException {
    int left = input.textCount();
    input.startData();
    while (left > 0) {
      left -= input.binary ? readBlock(left) : readLine();
    }
  }

  private int readLine() throws IOException {
    long number = input.number(false);
    ElementType type = input.type(input.integer());
    input.element(type, number, readTags(type, input.textCount()), false);
    return 1;
  }

  private int readBlock(int most) throws IOException {
    ElementType type = input.type(input.integer());
    int count = input.checked(input.integer());
    int tags = input.checked(input.integer());
    if (count > most) {
      throw input.fault(
          "a block has more elements than the section; the file is damaged, so export it again");
    }
    for (int element = 0; element < count; element++) {
      input.element(type, input.number(false), readTags(type, tags), false);
    }
    return count;
  }

  private void readVersion1Elements() throws IOException {
    for (int left = input.textCount(); left > 0; left--) {
      long number = input.number(false);
      ElementType type = input.type(input.integer());
      // The group, the entity, and the number of nodes.
      input.element(type, number, readTags(type, 3), false);
    }
  }

  /**
   * The first tag is the group: 0 for none, and negative for a reversed element. The second is the
   * entity.
   */
  private List<Integer> readTags(ElementType type, int count) throws IOException {
    int group = count == 0 ? 0 : Math.abs(input.integer());
    input.draft.elementsOf(type.shape().dimension(), count < 2 ? 0 : input.integer());
    input.skipIntegers(count - 2);
    return group == 0 ? List.of() : groups.computeIfAbsent(group, List::of);
  }
}
