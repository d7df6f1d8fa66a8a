package org.dualcell.cases;

import java.util.Map;
import org.dualcell.Data;

/**
 * What a {@link CaseSource} takes in place of a file's name, beside a {@code Mesh}, a {@code
 * MeshFile}, an {@code Outline} and, under {@code data}, any {@code Field}. Arrays are not copied.
 */
@SuppressWarnings("ArrayRecordComponent") // they may be large
public sealed interface InMemory {
  /** The content of a mesh's or an outline's file, with the extension that such a file has. */
  record Bytes(String extension, byte[] content) implements InMemory {}

  /** A raster by rows, from north to south. NaN marks a pixel without data. */
  record Raster(Data.Pixels pixels, double[] values) implements InMemory {}

  /** A table by its headings. Each column is an array or a list; NaN is an empty cell. */
  record Columns(Map<String, ?> byHeading) implements InMemory {}
}
