package org.dualcell.cli.job;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Services;
import org.dualcell.cli.output.Terminal;
import org.dualcell.spi.AdaptiveSolver;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.MarkingStrategy;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.Mesher;
import org.dualcell.spi.Refiner;
import org.dualcell.spi.Service;
import org.dualcell.spi.UpwindWeight;

/** Adds the providers of jars to the built-in ones. */
public final class Plugins {
  /** What a jar may provide. */
  public static final List<Class<? extends Service>> SERVICES =
      List.of(
          AdaptiveSolver.class,
          LinearSolver.class,
          MarkingStrategy.class,
          MeshFormat.class,
          Mesher.class,
          Refiner.class,
          UpwindWeight.class);

  /** The name of the jars' class loader, which shows in stack traces. */
  private static final String LOADER = "plugin";

  private final Supplier<List<String>> jars;
  private final Terminal terminal;

  /** For jars whose paths are known once they are needed. */
  public Plugins(Supplier<List<String>> jars, Terminal terminal) {
    this.jars = jars;
    this.terminal = terminal;
  }

  /** Their paths. */
  public List<Path> jars() {
    return jars.get().stream().map(Path::of).toList();
  }

  /** All providers. Warns of those that do not load, and refuses two with one id. */
  public Services load() {
    Services services = open();
    if (!jars.get().isEmpty()) {
      SERVICES.forEach(service -> refuseDuplicates(services, service));
    }
    return services;
  }

  /** As {@link #load}, but lets duplicates pass. The jars stay open until the process ends. */
  public Services open() {
    Map<String, URL> places = new LinkedHashMap<>();
    jars.get().forEach(jar -> places.put(jar, place(Path.of(jar))));
    if (places.isEmpty()) {
      return Services.load();
    }
    ClassLoader all =
        new URLClassLoader(
            LOADER, places.values().toArray(new URL[0]), Plugins.class.getClassLoader());
    places.forEach((jar, place) -> inspect(jar, place, all));
    return Services.load(all);
  }

  /** Refuses two providers of a service with one id. */
  public static void refuseDuplicates(Services services, Class<? extends Service> service) {
    Set<String> ids = new HashSet<>();
    for (Service provider : services.all(service)) {
      if (!ids.add(provider.id())) {
        // Asking for an ambiguous id throws the error that names both providers.
        services.find(service, provider.id());
      }
    }
  }

  /** The plug-in's class that was called when a fault arose, if any. */
  static Optional<String> culprit(Throwable fault) {
    return Stream.of(fault.getStackTrace())
        .filter(frame -> LOADER.equals(frame.getClassLoaderName()))
        .map(StackTraceElement::getClassName)
        .reduce((inner, outer) -> outer);
  }

  private static URL place(Path jar) {
    if (!Files.isRegularFile(jar)) {
      throw new InputException(
          "--plugin " + jar + ": there is no such file; give the path of a jar");
    }
    try {
      new JarFile(jar.toFile()).close();
      return jar.toUri().toURL();
    } catch (IOException fault) {
      throw new InputException(
          "--plugin "
              + jar
              + " cannot be read as a jar ("
              + fault.getMessage()
              + "); build or copy it again",
          fault);
    }
  }

  /** Loads the providers that one jar declares, with the classes of all, so as to name the jar. */
  private void inspect(String jar, URL place, ClassLoader all) {
    try (URLClassLoader own =
        new URLClassLoader(new URL[] {place}, all) {
          @Override
          public Enumeration<URL> getResources(String name) throws IOException {
            return findResources(name);
          }
        }) {
      Services declared = Services.load(own);
      if (SERVICES.stream()
          .allMatch(
              service -> declared.all(service).isEmpty() && declared.faults(service).isEmpty())) {
        terminal.note(
            jar + " registers no provider; if it should, list the class in META-INF/services");
      }
      for (Class<? extends Service> service : SERVICES) {
        declared.faults(service).forEach(fault -> terminal.warning(jar + ": " + fault));
      }
    } catch (IOException fault) {
      terminal.warning(jar + ": " + fault.getMessage());
    }
  }
}
