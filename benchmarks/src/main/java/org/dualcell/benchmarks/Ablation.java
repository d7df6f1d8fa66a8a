package org.dualcell.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Switches off one factor of the uncertainty at a time, and runs the same {@link Sweep} with each.
 * The product has no switches for this: a copy of the factor's class is compiled, and put first on
 * the class path.
 */
public final class Ablation {
  /** Each constant, and the value at which it has no effect. */
  private static final List<String> FACTORS =
      List.of(
          "bound/Uncertainty.SAFETY=1",
          "bound/AmplificationBound.STEPS=1",
          "bound/AmplificationBound.MOST=1",
          "bound/DriftBound.CONTRAST=1",
          "bound/DriftBound.RECENT=1",
          "bound/ExtremumBound.PEAK=1",
          "bound/ExtremumBound.APART=1",
          "bound/ImpliedErrors.CONTRAST=1e300",
          "bound/MortarNorms.SHARE=0",
          "bound/QuadratureBound.DEVIATIONS=1",
          "bound/QuadratureBound.SHORTFALL=1",
          "bound/ResidualWeights.HALF_DIAMETER=1",
          "bound/RoundingBound.RELATIVE=0",
          "bound/RoundingBound.SLIVER=0",
          "bound/ShapeBound.SYSTEMATIC=0",
          "bound/ShapeBound.RANDOM=0",
          "bound/TransportBound.LAPS=1",
          "adapt/Assessor.LEAST_UNKNOWNS=0",
          "adapt/Reliability.FLOOR=0");

  private static final String CLASS_PATH = System.getProperty("java.class.path");

  /** By default it takes every eighth seed of a block, which meets each family. */
  private static final int STEP = 8;

  private Ablation() {}

  /** Takes the arguments of a sweep; after all five, parts of the names of the factors to try. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path root = Path.of(arguments[0]);
    List<String> sweep = new ArrayList<>(Stream.of(arguments).limit(5).toList());
    Stream.of(Sweep.freshBlock(), Sweep.PROBLEMS / STEP, STEP)
        .skip(sweep.size() - 2L)
        .map(String::valueOf)
        .forEach(sweep::add);
    List<String> chosen = Stream.of(arguments).skip(5).toList();
    System.out.println("from seed " + sweep.get(2) + ", as it is: " + summary(CLASS_PATH, sweep));
    for (String factor : FACTORS) {
      if (chosen.isEmpty() || chosen.stream().anyMatch(factor::contains)) {
        System.out.println(
            factor
                + ": "
                + summary(compiled(root, factor) + File.pathSeparator + CLASS_PATH, sweep));
      }
    }
  }

  /** Returns the folder of the changed class and of those into which its constant is compiled. */
  private static Path compiled(Path root, String factor) throws IOException {
    String[] parts = factor.split("[.=]", 3);
    Path engine = root.resolve("plugin/engine/src/main/java/org/dualcell/engine");
    Path source = engine.resolve(parts[0] + ".java");
    Path folder =
        Files.createDirectories(
            root.resolve("benchmarks/target/ablation").resolve(parts[0] + "." + parts[1]));
    Matcher declaration =
        Pattern.compile("(static final \\w+ " + parts[1] + " =)[^;]+")
            .matcher(Files.readString(source));
    if (!declaration.find()) {
      throw new IllegalStateException(source + " has no constant " + parts[1]);
    }
    Path copy =
        Files.writeString(
            folder.resolve(source.getFileName()), declaration.replaceFirst("$1 " + parts[2]));
    List<String> command =
        new ArrayList<>(
            List.of("-proc:none", "-d", folder.toString(), "-cp", CLASS_PATH, copy.toString()));
    String use = parts[0].substring(parts[0].indexOf('/') + 1) + "." + parts[1];
    try (Stream<Path> files = Files.walk(engine)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.equals(source) && Files.readString(file).contains(use)) {
          command.add(file.toString());
        }
      }
    }
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, command.toArray(String[]::new))
        != 0) {
      throw new IllegalStateException(factor + " does not compile");
    }
    return folder;
  }

  private static String summary(String classPath, List<String> sweep)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                Sweep.class.getName()));
    command.addAll(sweep);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<String> lines =
        process.inputReader().lines().filter(line -> line.contains(" problems, ")).toList();
    process.waitFor();
    return lines.isEmpty() ? "the sweep failed" : lines.get(0);
  }
}
