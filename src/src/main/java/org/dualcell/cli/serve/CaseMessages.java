package org.dualcell.cli.serve;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dualcell.Data;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.CaseSource;
import org.dualcell.cases.InMemory;

/** The case of a request, with what it holds in place of files. */
final class CaseMessages {
  private CaseMessages() {}

  static CaseSource source(Message request) {
    CaseSource source = stated(request).in(folder(request));
    for (Map.Entry<String, Object> change : request.map("set", Object.class).entrySet()) {
      source = source.set(change.getKey(), value(change.getValue(), change.getKey()));
    }
    return source;
  }

  private static CaseSource stated(Message request) {
    if (request.get("case", Object.class) instanceof String file) {
      return CaseSource.file(Path.of(file));
    }
    Message given = request.get("case", Message.class);
    return given.kind().equals("toml")
        ? CaseSource.text(given.get("text", String.class))
        : CaseSource.map(table(given, ""));
  }

  /** What stands for the current folder. */
  static Path folder(Message request) {
    return Path.of(request.find("folder", String.class).orElse(""));
  }

  private static Map<String, Object> table(Message keys, String prefix) {
    Map<String, Object> table = new LinkedHashMap<>();
    keys.fields().forEach((key, value) -> table.put(key, value(value, prefix + key)));
    return table;
  }

  /** As {@link CaseSource} takes it. */
  static Object value(Object value, String key) {
    if (value instanceof Block block) {
      return block.shape().size() == 1 ? block.items() : block.nested();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(item -> value(item, key)).toList();
    }
    if (!(value instanceof Message object)) {
      return value;
    }
    return switch (object.kind()) {
      case "mesh" -> MeshMessages.read(object, key);
      case "file" ->
          new InMemory.Bytes(
              object.get("extension", String.class),
              object.get("content", Block.class).as(byte[].class));
      case "columns" -> columns(object, key);
      case "raster" -> raster(object);
      default -> table(object, key + ".");
    };
  }

  static InMemory.Columns columns(Message object, String key) {
    return new InMemory.Columns(table(object.get("columns", Message.class), key + "."));
  }

  private static InMemory raster(Message object) {
    Block values = object.get("values", Block.class);
    ToDoubleFunction<String> number = name -> object.get(name, Number.class).doubleValue();
    return new InMemory.Raster(
        new Data.Pixels(
            number.applyAsDouble("west"),
            number.applyAsDouble("north"),
            number.applyAsDouble("width"),
            number.applyAsDouble("height"),
            values.columns()),
        values.doubles());
  }

  /**
   * A text that changes with the case, its files or its plug-ins. For a bare file, the command
   * line's.
   */
  static String identity(Message request, CaseFile input, List<Path> jars) throws IOException {
    Object given = request.get("case", Object.class);
    Map<String, Object> changes = request.map("set", Object.class);
    if (given instanceof String && changes.isEmpty()) {
      return new CaseBundle(input, jars).fingerprint();
    }
    try (DigestOutputStream sink =
        new DigestOutputStream(
            OutputStream.nullOutputStream(), MessageDigest.getInstance("SHA-256"))) {
      new Wire(InputStream.nullInputStream(), sink).write(new Message(changes).with("", given));
      for (Path file :
          Stream.concat(input.files().stream(), jars.stream())
              .filter(Files::isRegularFile)
              .toList()) {
        Files.copy(file, sink);
      }
      return HexFormat.of().formatHex(sink.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException everyJvmHasIt) {
      throw new IllegalStateException(everyJvmHasIt);
    }
  }
}
