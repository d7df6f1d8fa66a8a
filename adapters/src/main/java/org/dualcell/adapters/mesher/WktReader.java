package org.dualcell.adapters.mesher;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dualcell.InputException;
import org.dualcell.Outline;
import org.dualcell.adapters.jts.Outlines;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.TextEncoding;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.util.AssertionFailedException;

/** Reads the geometries of a file of well-known text, one after another, as one outline. */
final class WktReader {
  private static final int DEEPEST = 50;
  private static final Pattern LEAD = Pattern.compile("(?i)^[\\s,;]*(SRID=\\d+;)?");
  private static final Pattern COMMENT = Pattern.compile("#.*");

  /** A type's mark of further ordinates, and those ordinates. Neither concerns a plane outline. */
  private static final Pattern MEASURED =
      Pattern.compile("(?i)(POINT|LINESTRING|POLYGON|COLLECTION)\\s*+(?:ZM|Z|M)\\b");

  private static final Pattern SURPLUS =
      Pattern.compile(
          "([(,]\\s*+[-+.\\d][^\\s,()]*+\\s++[^\\s,()]++)(?:\\s++[^\\s,()]++){1,2}+(?=\\s*+[,)])");

  private WktReader() {}

  static Outline read(MeshReadRequest source) throws IOException {
    String text =
        COMMENT.matcher(TextEncoding.decode(source.input().readAllBytes())).replaceAll("");
    List<Geometry> geometries = new ArrayList<>();
    int start = 0;
    while (start < text.length()) {
      int end = end(text, start, source.name());
      String one = LEAD.matcher(text.substring(start, end)).replaceFirst("");
      try {
        if (!one.isBlank()) {
          geometries.add(
              new WKTReader()
                  .read(SURPLUS.matcher(MEASURED.matcher(one).replaceAll("$1 ")).replaceAll("$1")));
        }
      } catch (ParseException | IllegalArgumentException | AssertionFailedException fault) {
        throw new InputException(
            source.name()
                + ": geometry "
                + (geometries.size() + 1)
                + " is not valid WKT: "
                + Objects.requireNonNullElse(fault.getMessage(), "a point has several positions")
                + "; write it like POLYGON ((0 0, 1 0, 0 1, 0 0))",
            fault);
      }
      start = end;
    }
    return Outlines.of(new GeometryFactory().buildGeometry(geometries), source.name());
  }

  /** Where a geometry ends. JTS would ignore whatever follows it. */
  private static int end(String text, int start, String name) {
    int depth = 0;
    for (int at = start; at < text.length(); at++) {
      char next = text.charAt(at);
      depth += next == '(' ? 1 : next == ')' ? -1 : 0;
      if (depth > DEEPEST) {
        throw new InputException(name + " nests its brackets too deeply; export it again");
      }
      if (depth <= 0 && (next == ')' || text.regionMatches(true, at - 4, "EMPTY", 0, 5))) {
        return at + 1;
      }
    }
    return text.length();
  }
}
