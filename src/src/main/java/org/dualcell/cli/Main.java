package org.dualcell.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.output.Console;
import org.dualcell.cli.output.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point: chooses a command, and turns any fault into one message and an exit status. */
public final class Main {
  private final Syntax syntax =
      new Syntax(
          "dualcell",
          "Computes a quantity of a convection-diffusion-reaction problem, and its error.",
          "dualcell solve examples/lshape.toml",
          "dualcell init part.msh && dualcell solve part.toml",
          "dualcell info examples/lshape.msh",
          "dualcell solve --help");

  private final PrintWriter out;
  private final PrintWriter err;
  private final Terminal terminal;
  private final Map<String, Supplier<Command>> commands = new LinkedHashMap<>();

  Main(PrintWriter out, PrintWriter err, boolean interactive, Interruption interruption) {
    this.out = out;
    this.err = err;
    terminal = new Console(out, err, interactive);
    commands.put("solve", () -> new SolveCommand(terminal, interruption));
    commands.put("sweep", () -> new SweepCommand(terminal, interruption));
    commands.put("fit", () -> new FitCommand(terminal, interruption));
    commands.put("estimate", () -> new EstimateCommand(terminal));
    commands.put("compare", () -> new CompareCommand(terminal));
    commands.put("init", () -> new InitCommand(terminal));
    commands.put("mesh", () -> new MeshCommand(terminal));
    commands.put("info", () -> new InfoCommand(terminal));
    commands.put("convert", () -> new ConvertCommand(terminal));
    commands.put("plugins", () -> new PluginsCommand(terminal));
    commands.put("serve", () -> new ServeCommand(terminal));
  }

  /** Runs a command and exits. The property dualcell.terminal says that progress can be shown. */
  public static void main(String[] arguments) {
    if (List.of(arguments).contains("solve") || List.of(arguments).contains("estimate")) {
      CaseFile.prepare();
    }
    // The HDF5 library logs through SLF4J, which would complain of having no logger.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    // No option has such a type, and picocli would load them all.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    Interruption interruption = new Interruption();
    Runtime.getRuntime().addShutdownHook(new Thread(interruption::onShutdown, "interruption"));
    int status = ExitStatus.DEFECT;
    try {
      boolean interactive = Boolean.getBoolean("dualcell.terminal");
      status =
          new Main(
                  writer(FileDescriptor.out), writer(FileDescriptor.err), interactive, interruption)
              .run(arguments);
    } finally {
      interruption.finished(status);
    }
    System.exit(status);
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }

  int run(String... arguments) {
    // Declaring a command takes time, so the others are left out if the first word names one.
    Supplier<Command> named = arguments.length == 0 ? null : commands.get(arguments[0]);
    List<Command> declared =
        named == null
            ? commands.values().stream().map(Supplier::get).toList()
            : List.of(named.get());
    CommandLine line = commandLine(declared);
    ParseResult parsed;
    try {
      parsed = line.parseArgs(arguments);
    } catch (ParameterException fault) {
      return misuse(fault);
    }
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitStatus.DONE;
    }
    for (Command command : declared) {
      if (parsed.hasSubcommand()
          && parsed.subcommand().commandSpec().name().equals(command.syntax.spec().name())) {
        return execute(command);
      }
    }
    line.usage(err);
    return ExitStatus.BAD_INPUT;
  }

  static String version() {
    return Objects.requireNonNullElse(
        Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  private CommandLine commandLine(List<Command> declared) {
    CommandSpec spec = syntax.spec();
    spec.version("dualcell " + version())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
    declared.forEach(
        command -> spec.addSubcommand(command.syntax.spec().name(), command.syntax.spec()));
    return new CommandLine(spec).setExpandAtFiles(false).setOut(out).setErr(err);
  }

  private int execute(Command command) {
    try {
      return command.run();
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError fault) {
      terminal.error(ExitStatus.message(fault));
      if (syntax.debug() || command.syntax.debug()) {
        fault.printStackTrace(err);
      }
      return ExitStatus.of(fault);
    }
  }

  private int misuse(ParameterException fault) {
    List<String> near =
        fault instanceof UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    terminal.error(
        fault.getMessage()
            + (near.isEmpty() ? "." : "; did you mean '" + near.get(0) + "'?")
            + " See '"
            + fault.getCommandLine().getCommandSpec().qualifiedName()
            + " --help'.");
    return ExitStatus.BAD_INPUT;
  }
}
