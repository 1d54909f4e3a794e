package dev.trawl.internal.backend;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.spi.Backend;
import dev.trawl.spi.Session;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Chooses the backend for a run. */
public final class Backends {
  public static final String AUTO = "auto";
  public static final String CPU = "cpu";

  private Backends() {}

  /**
   * What the user asked for.
   *
   * @param device an index into the backend's devices, or -1 for the best
   */
  public record Request(String backend, int device) {
    /** Whether the user insists on a backend other than the CPU. */
    public boolean forcesDevice() {
      return !backend.equals(AUTO) && !backend.equals(CPU);
    }
  }

  /** An open session, and the name of the backend that is now doing its work. */
  public record Lease(Session session, Supplier<String> name) implements AutoCloseable {
    @Override
    public void close() {
      session.close();
    }
  }

  /**
   * Opens a session for a search of about {@code textBytes}.
   *
   * @throws TrawlException if a forced backend cannot be used
   */
  public static Lease open(
      Request request, long textBytes, Settings settings, Consumer<String> warnings) {
    if (!request.forcesDevice()) {
      return new Lease(new CpuSession(settings), () -> CPU);
    }
    for (Backend backend : ServiceLoader.load(Backend.class)) {
      if (backend.name().equals(request.backend())) {
        return new Lease(
            backend.devices().get(Math.max(0, request.device())).open(), backend::name);
      }
    }
    throw new TrawlException("the " + request.backend() + " backend is not installed");
  }
}
