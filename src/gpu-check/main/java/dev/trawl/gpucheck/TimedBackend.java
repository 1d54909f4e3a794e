package dev.trawl.gpucheck;

import static java.util.Objects.requireNonNull;

import dev.trawl.gpu.Driver;
import dev.trawl.gpu.DriverDevice;
import dev.trawl.gpu.Kernel;
import dev.trawl.spi.Backend;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import dev.trawl.spi.Session;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A backend that lends another's device to a search, and times each kernel alone. */
public final class TimedBackend implements Backend {
  static final String NAME = "timed";

  private static final String BACKEND_PROPERTY = "trawl.timed.backend";
  private static final String ROWS_PROPERTY = "trawl.timed.rows";
  private static final Map<Kernel, Launches> TOTALS = new EnumMap<>(Kernel.class);

  /** The sums over one kernel's launches. */
  record Launches(long count, long groups, double seconds) {
    Launches plus(Launches more) {
      return new Launches(count + more.count, groups + more.groups, seconds + more.seconds);
    }

    Row row(Kernel kernel) {
      return new Row()
          .with("kernel", kernel.symbol())
          .with("runs", count)
          .with("groupsEach", groups / count)
          .with("microsEach", Math.round(1e6 * seconds / count))
          .with("seconds", seconds);
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public TimedBackend() {}

  /** The options of a JVM in which it lends this backend's device, and writes to this file. */
  static List<String> properties(String backend, Path rows) {
    return List.of("-D" + BACKEND_PROPERTY + "=" + backend, "-D" + ROWS_PROPERTY + "=" + rows);
  }

  /** The same device, whose launches are added to the totals. */
  static Device timed(DriverDevice device) {
    return Proxies.withDriver(device, () -> timedDriver(device.driver().get()));
  }

  /** The launches so far, which are then forgotten. */
  static synchronized Map<Kernel, Launches> take() {
    Map<Kernel, Launches> taken = new EnumMap<>(TOTALS);
    TOTALS.clear();
    return taken;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int tableLayout() {
    return Kernel.TABLE_LAYOUT;
  }

  @Override
  public boolean mayHaveGpu() {
    return false;
  }

  @Override
  public boolean opensBesideOtherWork() {
    return false;
  }

  @Override
  public List<Device> devices(Consumer<BackendException> faults) {
    Device device = timed(Target.find(System.getProperty(BACKEND_PROPERTY)));
    Path rows = Path.of(System.getProperty(ROWS_PROPERTY));
    return List.of(
        Proxies.replacing(
            Device.class,
            device,
            "open",
            (real, none) -> new ReportingSession((Session) requireNonNull(real.proceed()), rows)));
  }

  private static Driver timedDriver(Driver driver) {
    return Proxies.replacing(
        Driver.class,
        driver,
        "newQueue",
        (real, size) -> timedQueue((Driver.Queue) requireNonNull(real.proceed())));
  }

  private static Driver.Queue timedQueue(Driver.Queue queue) {
    return Proxies.replacing(
        Driver.Queue.class,
        queue,
        "launch",
        (real, arguments) -> {
          time(queue, real, (Kernel) arguments[0], (Integer) arguments[1]);
          return null;
        });
  }

  /** The queue's copies end before the clock starts, and no other kernel runs meanwhile. */
  private static synchronized void time(
      Driver.Queue queue, Proxies.Call launch, Kernel kernel, int groups) throws Throwable {
    queue.await();
    Deadline started = Deadline.in(0);
    launch.proceed();
    queue.await();
    TOTALS.merge(kernel, new Launches(1, groups, started.secondsAgo()), Launches::plus);
  }
}
