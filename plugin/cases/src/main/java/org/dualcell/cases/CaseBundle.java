package org.dualcell.cases;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dualcell.InputException;
import org.dualcell.Services;

/** A case with every file that it needs, so that another machine can solve it. */
public final class CaseBundle implements Serializable {
  private static final long serialVersionUID = 1;

  private final String caseFile;
  private final String folder;
  private final ArrayList<String> assignments;
  private final ArrayList<String> plugins = new ArrayList<>();

  /** By absolute path, in the order in which the case names them. */
  private final LinkedHashMap<String, byte[]> files = new LinkedHashMap<>();

  /** Reads the files of a case, and the jars of its plug-ins. */
  public CaseBundle(CaseFile input, List<Path> jars) throws IOException {
    if (!input.stored()) {
      throw new InputException("a case in memory cannot be bundled; give it as a file");
    }
    caseFile = absolute(input.files().get(0));
    folder = absolute(Path.of(""));
    assignments = new ArrayList<>(input.text().assignments());
    for (Path file : input.files()) {
      if (Files.isRegularFile(file)) {
        files.put(absolute(file), Files.readAllBytes(file));
      }
    }
    for (Path jar : jars) {
      plugins.add(absolute(jar));
      files.put(absolute(jar), Files.readAllBytes(jar));
    }
  }

  private static String absolute(Path file) {
    return file.toAbsolutePath().normalize().toString().replace(File.separatorChar, '/');
  }

  /** A digest of the contents and the assignments, wherever the files lie. */
  public String fingerprint() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      files.values().forEach(digest::update);
      return HexFormat.of()
          .formatHex(digest.digest(assignments.toString().getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException everyJvmHasIt) {
      throw new IllegalStateException(everyJvmHasIt);
    }
  }

  /** Writes the files below a folder, at their absolute paths, and reads the case from there. */
  public CaseFile unpack(Path root) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path target = Sources.below(root, file.getKey());
      Files.createDirectories(Objects.requireNonNull(target.getParent()));
      Files.write(target, file.getValue());
    }
    List<URL> jars = new ArrayList<>();
    for (String plugin : plugins) {
      jars.add(Sources.below(root, plugin).toUri().toURL());
    }
    Services services =
        Services.load(
            new URLClassLoader(jars.toArray(new URL[0]), CaseBundle.class.getClassLoader()));
    Path start = Files.createDirectories(Sources.below(root, folder));
    return CaseSource.file(Sources.below(root, caseFile).toAbsolutePath())
        .in(start)
        .assign(assignments)
        .read(services, root);
  }
}
