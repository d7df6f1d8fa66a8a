package org.dualcell.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.links.ExternalLink;
import io.jhdf.links.SoftLink;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.TextEncoding;

/** The arrays of one HDF5 file. No link is followed, and every fault names the file. */
final class HdfSource {
  /** Deflate packs at most about a thousandfold, so an array that claims more has a false size. */
  private static final long MOST_PACKING = 1100;

  private final HdfFile file;
  private final String name;
  private final long length;

  interface Task<T> {
    T on(HdfSource source) throws IOException;
  }

  /** The values of an array in their order, and its extent along each axis. */
  record Numbers(double[] values, int[] shape, boolean whole) {}

  private HdfSource(HdfFile file, String name, long length) {
    this.file = file;
    this.name = name;
    this.length = length;
  }

  static <T> T read(MeshReadRequest request, Task<T> task) throws IOException {
    Optional<Path> plain = request.file().filter(path -> !path.toString().endsWith(".gz"));
    byte[] bytes = plain.isPresent() ? new byte[0] : request.input().readAllBytes();
    try (HdfFile file = plain.isPresent() ? new HdfFile(plain.get()) : HdfFile.fromBytes(bytes)) {
      return task.on(
          new HdfSource(
              file, request.name(), plain.isPresent() ? Files.size(plain.get()) : bytes.length));
    } catch (InputException refusal) {
      throw refusal;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError fault) {
      // The library trusts the sizes and addresses in a file, so damage may raise anything.
      throw new InputException(
          request.name()
              + " is no HDF5 file, is damaged, or is too large for the memory; copy or export it"
              + " again",
          fault);
    }
  }

  InputException fault(String path, String message) {
    return new InputException(name + ", " + path + ": " + message);
  }

  Optional<Node> find(String path) {
    Node node = file;
    for (String step : path.split("/", -1)) {
      if (!step.isEmpty()) {
        node = node instanceof Group group ? group.getChild(step) : null;
        if (node == null) {
          return Optional.empty();
        }
        if (node instanceof ExternalLink || node instanceof SoftLink) {
          throw fault(
              path, "this is a link, which is not followed; export the data into the file itself");
        }
      }
    }
    return Optional.of(node);
  }

  /** The names in a group, ascending; none if there is no such group. */
  List<String> children(String path) {
    return find(path).orElse(null) instanceof Group group
        ? group.getChildren().keySet().stream().sorted().toList()
        : List.of();
  }

  /** An attribute as text; empty if there is none. */
  String attribute(String path, String key) {
    return find(path)
        .map(node -> node.getAttribute(key))
        .filter(attribute -> !attribute.isEmpty())
        .map(Attribute::getData)
        .map(data -> String.valueOf(data.getClass().isArray() ? Array.get(data, 0) : data).strip())
        .orElse("");
  }

  private Dataset dataset(String path) {
    if (!(find(path).orElse(null) instanceof Dataset dataset)) {
      throw fault(path, "the file has no such array; export it again");
    }
    if (dataset.getSizeInBytes() > MOST_PACKING * length) {
      throw fault(
          path,
          "the array claims "
              + dataset.getSize()
              + " values, which the file cannot hold; export it again");
    }
    return dataset;
  }

  Numbers numbers(String path) {
    Dataset dataset = dataset(path);
    double fill = dataset.getFillValue() instanceof Number number ? number.doubleValue() : 0;
    boolean whole = dataset.getJavaType() != double.class && dataset.getJavaType() != float.class;
    if (dataset.isEmpty() || dataset.getStorageInBytes() == 0) {
      double[] unwritten = new double[(int) dataset.getSize()];
      Arrays.fill(unwritten, fill);
      return new Numbers(unwritten, dataset.getDimensions(), whole);
    }
    Object data = dataset.getDataFlat();
    double[] values;
    if (data instanceof double[] reals) {
      values = reals;
    } else {
      values = new double[Array.getLength(data)];
      if (data instanceof long[] longs) {
        Arrays.setAll(values, k -> (double) longs[k]);
      } else if (data instanceof int[] integers) {
        Arrays.setAll(values, k -> integers[k]);
      } else {
        Arrays.setAll(values, k -> ((Number) Array.get(data, k)).doubleValue());
      }
    }
    if (fill != 0 && dataset instanceof ChunkedDataset chunked) {
      fillUnwritten(chunked, values, fill);
    }
    return new Numbers(values, dataset.getDimensions(), whole);
  }

  /** Chunks that were never written hold the fill value, but the library gives them zeros. */
  private static void fillUnwritten(ChunkedDataset dataset, double[] values, double fill) {
    int[] shape = dataset.getDimensions();
    int[] chunk = dataset.getChunkDimensions();
    Map<List<Integer>, Boolean> written = new HashMap<>();
    for (int k = 0; k < values.length; k++) {
      if (values[k] == 0) {
        int[] corner = new int[shape.length];
        for (int axis = shape.length - 1, rest = k; axis >= 0; rest /= shape[axis--]) {
          corner[axis] = rest % shape[axis] / chunk[axis] * chunk[axis];
        }
        values[k] =
            written.computeIfAbsent(
                    IntStream.of(corner).boxed().toList(), unused -> has(dataset, corner))
                ? 0
                : fill;
      }
    }
  }

  private static boolean has(ChunkedDataset dataset, int[] corner) {
    try {
      return dataset.getRawChunkBuffer(corner).hasRemaining();
    } catch (HdfException absent) {
      return false;
    }
  }

  /** The texts of an array of characters, each of which has the same room. */
  List<String> texts(String path, int room) {
    List<String> texts = new ArrayList<>();
    IntStream.Builder codes = IntStream.builder();
    flatten(dataset(path).getData(), texts, codes);
    int[] all = codes.build().toArray();
    for (int first = 0; first < all.length; first += room) {
      int[] own =
          Arrays.stream(all, first, Math.min(all.length, first + room))
              .takeWhile(code -> code != 0)
              .toArray();
      byte[] bytes = new byte[own.length];
      for (int k = 0; k < own.length; k++) {
        bytes[k] = (byte) own[k];
      }
      texts.add(TextEncoding.decode(bytes));
    }
    return texts.stream().map(String::strip).toList();
  }

  private static void flatten(Object data, List<String> texts, IntStream.Builder codes) {
    if (data instanceof Number code) {
      codes.add(code.intValue());
    } else if (data instanceof String text) {
      texts.add(text);
    } else {
      for (int k = 0; k < Array.getLength(data); k++) {
        flatten(Array.get(data, k), texts, codes);
      }
    }
  }
}
