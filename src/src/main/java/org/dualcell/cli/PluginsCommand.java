package org.dualcell.cli;

import java.security.CodeSource;
import java.util.Locale;
import java.util.Optional;
import org.dualcell.Services;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.job.Plugins;
import org.dualcell.cli.output.Terminal;
import org.dualcell.spi.Service;

/** Lists the providers of every service, and what is wrong with any. */
final class PluginsCommand extends Command {

  PluginsCommand(Terminal terminal) {
    super(
        terminal,
        "plugins",
        "List the providers of every service.",
        "dualcell plugins --plugin my-marking.jar");
  }

  @Override
  int run() {
    Services services = plugins.open();
    for (Class<? extends Service> service : Plugins.SERVICES) {
      terminal.result(service.getSimpleName());
      for (Service provider : services.all(service)) {
        terminal.result(
            String.format(
                Locale.ROOT,
                "  %-18s %s  %s",
                provider.id(),
                provider.getClass().getName(),
                origin(provider)));
      }
      services.faults(service).forEach(fault -> terminal.result("  fault: " + fault));
    }
    Plugins.SERVICES.forEach(service -> Plugins.refuseDuplicates(services, service));
    return ExitStatus.DONE;
  }

  private static String origin(Service provider) {
    return Optional.ofNullable(provider.getClass().getProtectionDomain().getCodeSource())
        .map(CodeSource::getLocation)
        .map(Object::toString)
        .orElse("(unknown origin)");
  }
}
