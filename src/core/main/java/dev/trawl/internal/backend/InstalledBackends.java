package dev.trawl.internal.backend;

import dev.trawl.TrawlException;
import dev.trawl.spi.Backend;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Consumer;

/** The backends on the class path. */
final class InstalledBackends {
  private InstalledBackends() {}

  /** All of them, in order of preference. No driver is loaded. */
  static List<Backend> find() {
    List<Backend> found = new ArrayList<>();
    try {
      ServiceLoader.load(Backend.class, Backend.class.getClassLoader()).forEach(found::add);
    } catch (ServiceConfigurationError e) {
      throw new TrawlException("a backend's jar is damaged: " + e.getMessage(), e);
    }
    return found;
  }

  /**
   * Loads the driver and lists its devices.
   *
   * @param faults told of whatever is installed but does not work, also if this then throws
   * @throws BackendException if there is none, or the kernels would misread this core's tables
   */
  static List<Device> devices(Backend backend, Consumer<BackendException> faults) {
    if (backend.tableLayout() != Backend.TABLE_LAYOUT) {
      BackendException mismatch =
          new BackendException(
              "its kernels read table layout "
                  + backend.tableLayout()
                  + " and the core builds layout "
                  + Backend.TABLE_LAYOUT,
              "use jars of one release",
              null);
      faults.accept(mismatch);
      throw mismatch;
    }
    return backend.devices(faults);
  }
}
