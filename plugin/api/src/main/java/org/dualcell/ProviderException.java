package org.dualcell;

import org.dualcell.spi.Service;
import org.jspecify.annotations.Nullable;

/** A service provider threw, or broke its contract. The message names the provider. */
public final class ProviderException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The provider broke its contract; {@code fault} continues a sentence that starts with it. */
  @SuppressWarnings("exports") // hosts need no JSpecify jar
  public ProviderException(Service provider, String fault, @Nullable Throwable cause) {
    super(
        "provider '" + provider.id() + "' (" + provider.getClass().getName() + ") " + fault, cause);
  }
}
