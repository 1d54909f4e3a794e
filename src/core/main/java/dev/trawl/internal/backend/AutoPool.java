package dev.trawl.internal.backend;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The devices of {@code --backend auto}. Each plan starts on the CPU. If its estimated work repays
 * devices, they are opened in the background, and are used for as long as the search has been
 * faster with them than it was without. Whole searches are compared, so reading, copies and
 * verification all count.
 */
final class AutoPool extends DevicePool {
  /** How long each stage settles, and then the least time for which it is measured. */
  static final long WINDOW_NANOS = 250_000_000;

  /** A smaller gain may be noise. */
  private static final double LEAST_GAIN = 1.05;

  private enum Stage {
    CPU_ALONE,
    OPENING,
    WITH_DEVICES,
    BACK_ON_CPU
  }

  private final Supplier<List<OpenDevice>> gpus;
  private final LongSupplier clock;
  private final Consumer<String> warnings;

  // This object's lock guards the rest.
  private @Nullable Progress plan;
  private Stage stage = Stage.BACK_ON_CPU;
  private boolean settled;
  private long startNanos;
  private long startBytes;
  private double cpuNanosPerByte;

  /** {@code gpus} opens the devices, and is called at most once. */
  AutoPool(Supplier<List<OpenDevice>> gpus, LongSupplier clock, Consumer<String> warnings) {
    super(Role.OPTIONAL);
    this.gpus = gpus;
    this.clock = clock;
    this.warnings = warnings;
    enable(false);
  }

  @Override
  public synchronized void follow(Progress next) {
    plan = next;
    enter(Stage.CPU_ALONE);
  }

  @Override
  synchronized void beforeBatch() {
    long nanos = clock.getAsLong() - startNanos;
    long bytes = searchedBytes() - startBytes;
    if (nanos < WINDOW_NANOS || bytes == 0) {
      return;
    }
    if (settled) {
      measured((double) nanos / bytes, startBytes + bytes);
    } else {
      // Until now the JIT compiler has been warming up, or the launches have been filling.
      settled = true;
      startNanos += nanos;
      startBytes += bytes;
    }
  }

  /** Hears the mean pace of the present stage. */
  private void measured(double nanosPerByte, long done) {
    if (stage == Stage.CPU_ALONE && requireNonNull(plan).work().repaysDevice(done, nanosPerByte)) {
      cpuNanosPerByte = nanosPerByte;
      stage = Stage.OPENING;
      if (!mayHaveLoadedDriver()) {
        openInBackground(gpus);
      }
    } else if (stage == Stage.OPENING && !isOpening()) {
      // The first figure was of a short time, and this one has shared the cores with the opening.
      cpuNanosPerByte = Math.min(cpuNanosPerByte, nanosPerByte);
      enter(Stage.WITH_DEVICES);
    } else if (stage == Stage.WITH_DEVICES && LEAST_GAIN * nanosPerByte > cpuNanosPerByte) {
      enter(Stage.BACK_ON_CPU);
    }
  }

  private long searchedBytes() {
    return plan == null ? 0 : plan.searchedBytes();
  }

  private void enter(Stage next) {
    stage = next;
    enable(next == Stage.WITH_DEVICES);
    settled = false;
    startNanos = clock.getAsLong();
    startBytes = searchedBytes();
  }

  @Override
  void failedToOpen(Throwable cause) {
    warnings.accept("no device can be used, so the CPU does the work: " + cause.getMessage());
  }
}
