package org.dualcell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.dualcell.spi.Service;
import org.jspecify.annotations.Nullable;

/**
 * Finds providers through {@link ServiceLoader}, on the class path or the module path. A provider
 * that cannot be loaded does not hide the others; {@link #faults} lists it.
 */
public final class Services {
  /** A broken jar can fail at the same entry for ever, so give up after this many faults. */
  private static final int MOST_FAULTS = 100;

  private final @Nullable ClassLoader loader;

  private Services(@Nullable ClassLoader loader) {
    this.loader = loader;
  }

  /** The providers that the current thread's context class loader sees. */
  public static Services load() {
    return new Services(Thread.currentThread().getContextClassLoader());
  }

  /** The providers that a class loader sees. */
  public static Services load(ClassLoader loader) {
    return new Services(loader);
  }

  /** A new instance of each provider of a service that loads, by ascending id. */
  public <S extends Service> List<S> all(Class<S> service) {
    return scan(service, new ArrayList<>());
  }

  /** A message for each provider of a service that does not load or repeats an id. */
  public <S extends Service> List<String> faults(Class<S> service) {
    List<String> faults = new ArrayList<>();
    List<S> providers = scan(service, faults);
    for (int k = 1; k < providers.size(); k++) {
      if (providers.get(k).id().equals(providers.get(k - 1).id())) {
        faults.add(String.valueOf(duplicate(providers.get(k), providers.get(k - 1)).getMessage()));
      }
    }
    return faults.stream().distinct().toList();
  }

  /**
   * The provider with an id.
   *
   * @throws InputException if there is none
   * @throws ProviderException if there are two
   */
  public <S extends Service> S find(Class<S> service, String id) {
    List<String> faults = new ArrayList<>();
    List<S> providers = scan(service, faults);
    List<S> found = providers.stream().filter(provider -> provider.id().equals(id)).toList();
    if (found.size() > 1) {
      throw duplicate(found.get(1), found.get(0));
    }
    if (found.isEmpty()) {
      faults.add(
          0,
          Spelling.unknown(
              service.getSimpleName(), id, providers.stream().map(Service::id).toList()));
      if (providers.isEmpty()) {
        faults.add(
            "Put a jar that provides it, such as dualcell-engine or dualcell-adapters, on the class"
                + " path or module path.");
      }
      throw new InputException(String.join(" ", faults));
    }
    return found.get(0);
  }

  private static ProviderException duplicate(Service provider, Service other) {
    return new ProviderException(
        provider,
        "has the same id as " + other.getClass().getName() + "; remove one, or change its id",
        null);
  }

  private <S extends Service> List<S> scan(Class<S> service, List<String> faults) {
    List<S> providers = new ArrayList<>();
    Iterator<S> candidates = ServiceLoader.load(service, loader).iterator();
    while (faults.size() < MOST_FAULTS) {
      String name = "A provider";
      try {
        if (!candidates.hasNext()) {
          break;
        }
        S provider = candidates.next();
        name = "Provider " + provider.getClass().getName();
        if (provider.id().isBlank()) {
          faults.add(name + " has a blank id.");
        } else {
          providers.add(provider);
        }
      } catch (ServiceConfigurationError | LinkageError | RuntimeException fault) {
        faults.add(
            name
                + " of "
                + service.getSimpleName()
                + " could not be loaded: "
                + fault.getMessage()
                + (fault.getCause() == null ? "" : " (" + fault.getCause() + ")"));
      }
    }
    providers.sort(Comparator.comparing(Service::id));
    return List.copyOf(providers);
  }
}
