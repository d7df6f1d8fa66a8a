package org.dualcell;

import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Choices for reading a mesh or an outline.
 *
 * @param merge whether to join cells wherever they touch, which closes any slit
 * @param tags the cell array that holds the tags of the parts, or the GeoJSON property that names
 *     them; if empty, the format's own way
 * @param companions hears of each further file that is read, such as an included one
 */
public record ReadOptions(boolean merge, String tags, Consumer<Path> companions) {
  /** Reads a file as it stands. */
  public static final ReadOptions DEFAULT = new ReadOptions(false, "", file -> {});
}
