package org.dualcell.adapters.medit;

import java.io.IOException;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.adapters.bytes.Tokenizer;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.spi.MeshReadRequest;

/** The keywords and numbers of a Medit file, as text or in binary of the versions 1 to 4. */
final class MeditInput implements MeshDraft.Place {
  private final Tokenizer text;

  /** 0 for text. */
  private final int version;

  /** Where the next keyword of a binary file stands. */
  private long next;

  private int dimension = 3;

  MeditInput(MeshReadRequest source) throws IOException {
    source.input().mark(1);
    boolean binary = source.input().read() <= 1 && source.extension().endsWith("b");
    source.input().reset();
    text =
        binary
            ? Tokenizer.ofBinary(source.input(), source.name())
            : Tokenizer.withComments(source.input(), source.name());
    if (binary) {
      text.detectByteOrder();
    } else if (!text.word().startsWith("MeshVersion")) {
      throw fault(
          source.start().startsWith("MFEM")
              ? "this is a mesh of MFEM, not of Medit; save it as VTK"
              : "a Medit file starts with MeshVersionFormatted; export it again");
    }
    version = binary ? text.int32() : 0;
    if (binary && (version < 1 || version > 4)) {
      throw fault("the version " + version + " is unknown; save the mesh as text");
    }
    next = text.offset();
    if (!binary) {
      text.integer();
    }
  }

  @Override
  public InputException fault(String message) {
    return text.fault(message);
  }

  String place() {
    return text.place();
  }

  int dimension() {
    return dimension;
  }

  /** The next keyword of a table, or END. Other tables are skipped. */
  Keyword keyword(MeshDraft draft) throws IOException {
    if (version == 0 ? text.hasWord() && text.nextMayBeNumber() : text.offset() != next) {
      throw fault(
          "the table before this does not have as many rows as its count says; export the file"
              + " again");
    }
    while (true) {
      if (version == 0 && !text.hasWord()) {
        draft.warn(text.place() + ": the file ends without End; check that it is not cut short");
        return Keyword.END;
      }
      Optional<Keyword> known = version == 0 ? word() : code();
      if (known.equals(Optional.of(Keyword.DIMENSION))) {
        dimension = small();
        if (dimension != 2 && dimension != 3) {
          throw fault("the dimension is " + dimension + "; it must be 2 or 3");
        }
      } else if (known.isPresent()) {
        return known.get();
      }
    }
  }

  private Optional<Keyword> word() throws IOException {
    String word = text.word();
    if (word.matches(
        "(Triangles|Quadrilaterals|Tetrahedra|Prisms|Hexahedra|Pyramids)[PQ][3-9]|Poly(gons|hedra)|Pentahedra")) {
      throw fault(word + " are not supported; save the mesh with linear or quadratic cells");
    }
    return !word.isEmpty() && Character.isLetter(word.charAt(0))
        ? Keyword.find(keyword -> keyword.word.equalsIgnoreCase(word))
        : Optional.empty();
  }

  private Optional<Keyword> code() throws IOException {
    if (next < text.offset()) {
      throw fault("a table's length is false; export the file again");
    }
    text.skipBytes(next - text.offset());
    int code = text.int32();
    if (code != Keyword.END.code) {
      next = version > 2 ? text.int64() : text.int32();
    }
    return Keyword.find(keyword -> keyword.code == code);
  }

  /** Moves past the rest of a table. */
  void skipTable() throws IOException {
    text.skipBytes(version == 0 ? 0 : next - text.offset());
    while (version == 0 && text.hasWord() && text.nextMayBeNumber()) {
      text.word();
    }
  }

  int count() throws IOException {
    return text.checked(integer());
  }

  /** An integer that has 4 bytes in every version. */
  int small() throws IOException {
    return version == 0 ? text.count() : text.int32();
  }

  long integer() throws IOException {
    return version == 0 ? text.integer() : version == 4 ? text.int64() : text.int32();
  }

  double real() throws IOException {
    return version == 0 ? text.real() : version == 1 ? text.float32() : text.float64();
  }
}
