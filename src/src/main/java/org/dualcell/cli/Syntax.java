package org.dualcell.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Declares a command's arguments to picocli, whose annotations would slow every start. Each
 * declaration returns what yields the argument's value after parsing.
 */
final class Syntax {
  private final CommandSpec spec = CommandSpec.create();
  private final Supplier<Boolean> debug;

  Syntax(String name, String description, String... examples) {
    spec.name(name)
        .usageMessage()
        .description(description)
        .sortOptions(false)
        .footerHeading("%nExamples:%n")
        .footer("  " + String.join("%n  ", examples));
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    debug = flag("--debug", "Show a stack trace with an error.");
  }

  CommandSpec spec() {
    return spec;
  }

  boolean debug() {
    return debug.get();
  }

  /** The next positional argument, which is required. */
  Supplier<Path> path(String label, String description) {
    PositionalParamSpec parameter =
        PositionalParamSpec.builder()
            .index(Integer.toString(spec.positionalParameters().size()))
            .required(true)
            .type(Path.class)
            .paramLabel(label)
            .description(description)
            .build();
    spec.addPositional(parameter);
    return parameter::getValue;
  }

  /** All positional arguments, of which there must be at least so many. */
  Supplier<List<Path>> paths(String label, String description) {
    PositionalParamSpec parameter =
        PositionalParamSpec.builder()
            .arity("1..*")
            .required(true)
            .type(Path[].class)
            .paramLabel(label)
            .description(description)
            .build();
    spec.addPositional(parameter);
    return () -> List.of(parameter.<Path[]>getValue());
  }

  Supplier<Boolean> flag(String name, String description) {
    OptionSpec option = add(OptionSpec.builder(name).type(boolean.class), description);
    return () -> Boolean.TRUE.equals(option.getValue());
  }

  <T> Supplier<Optional<T>> option(String name, String label, Class<T> type, String description) {
    OptionSpec option = add(OptionSpec.builder(name).paramLabel(label).type(type), description);
    return () -> Optional.ofNullable(type.cast(option.getValue()));
  }

  /** An option that names a file, and must be given. */
  Supplier<Path> required(String name, String label, String description) {
    OptionSpec option =
        add(
            OptionSpec.builder(name).paramLabel(label).type(Path.class).required(true),
            description);
    return option::getValue;
  }

  Supplier<List<String>> repeated(String name, String label, String description) {
    OptionSpec option =
        add(
            OptionSpec.builder(name)
                .paramLabel(label)
                .type(List.class)
                .auxiliaryTypes(String.class),
            description);
    return option::stringValues;
  }

  private OptionSpec add(OptionSpec.Builder builder, String description) {
    OptionSpec option = builder.description(description).build();
    spec.addOption(option);
    return option;
  }

  /** The words of the command line, as they were given. */
  List<String> words() {
    return spec().root().commandLine().getParseResult().originalArgs();
  }
}
