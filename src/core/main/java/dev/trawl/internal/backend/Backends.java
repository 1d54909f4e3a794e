package dev.trawl.internal.backend;

import dev.trawl.TrawlException;
import dev.trawl.spi.Backend;
import dev.trawl.spi.BackendException;
import java.io.File;
import java.util.List;
import java.util.function.Consumer;

/** Chooses the backend for a run. */
public final class Backends {
  public static final String AUTO = "auto";
  public static final String CPU = "cpu";

  /** Only on Linux is there a cheap way to rule out a GPU. */
  private static final boolean MAY_HAVE_GPU =
      !System.getProperty("os.name").equals("Linux") || hasGpuNode();

  private Backends() {}

  /**
   * What the user asked for.
   *
   * @param devices distinct indexes into the backend's devices, {@link #ALL}, or none for the best
   */
  public record Request(String backend, List<Integer> devices) {
    public static final List<Integer> ALL = List.of(-1);

    /** For one device, or for the best if {@code device} is -1. */
    public Request(String backend, int device) {
      this(backend, device < 0 ? List.of() : List.of(device));
    }

    /** Whether the user asked for a backend other than the CPU. */
    public boolean forcesDevice() {
      return !backend.equals(AUTO) && !backend.equals(CPU);
    }

    boolean namesDevices() {
      return !devices.isEmpty() && !devices.equals(ALL);
    }
  }

  /**
   * Opens the devices for a search. A kernel is used only after it has passed the quick self-test.
   * If it fails later, a forced backend throws {@link TrawlException}, and an automatic one warns
   * once and goes on without it.
   *
   * @throws TrawlException if a forced backend cannot be used
   */
  public static DevicePool open(Request request, Consumer<String> warnings) {
    DevicePool pool = begin(request, warnings);
    pool.awaitOpen();
    return pool;
  }

  /** Starts to do the same, so that the caller can build its tables while a forced device opens. */
  public static DevicePool begin(Request request, Consumer<String> warnings) {
    if (request.forcesDevice()) {
      return beginForced(request, InstalledBackends.find(), warnings);
    }
    if (!request.backend().equals(AUTO) || !MAY_HAVE_GPU) {
      return DevicePool.none();
    }
    return new AutoPool(
        () -> new DeviceOpener(request, warnings).automatic(InstalledBackends.find()),
        System::nanoTime,
        warnings);
  }

  static DevicePool beginForced(
      Request request, List<Backend> installed, Consumer<String> warnings) {
    DeviceOpener opener = new DeviceOpener(request, warnings);
    Backend backend = opener.named(installed);
    if (!backend.opensBesideOtherWork()) {
      return DevicePool.forced(opener.forced(backend));
    }
    DevicePool pool = new DevicePool(DevicePool.Role.FORCED);
    pool.openInBackground(() -> opener.forced(backend));
    return pool;
  }

  /** Those of any card, AMD compute, NVIDIA, Jetson, Mali, and WSL. */
  private static boolean hasGpuNode() {
    for (String node : List.of("dri", "kfd", "nvidiactl", "nvmap", "mali0", "dxg")) {
      if (new File("/dev", node).exists()) {
        return true;
      }
    }
    return false;
  }

  /** A failure's cause and remedy, in one line. */
  static String advice(BackendException failure) {
    return failure.getMessage() + "; " + failure.remedy();
  }
}
