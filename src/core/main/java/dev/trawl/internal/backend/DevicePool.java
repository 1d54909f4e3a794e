package dev.trawl.internal.backend;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.filter.CpuSecondFilter;
import dev.trawl.internal.filter.SecondFilter;
import dev.trawl.spi.Session;
import dev.trawl.spi.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The devices of one search, which may be none. A matcher always keeps its scanner on the CPU, and
 * a device only finds the same positions ahead of it, so any device may decline or fail.
 * Thread-safe.
 */
public class DevicePool implements SecondFilter.Builder, AutoCloseable {
  /** What the user asked of devices. */
  public enum Role {
    /** None will join. */
    NONE,
    /** The search is planned for the CPU, so that it loses nothing if none joins. */
    OPTIONAL,
    /** The search is planned for them. */
    FORCED
  }

  /** A search by one plan, as an automatic choice sees it. */
  public interface Progress {
    long searchedBytes();

    /** The estimate, which improves as the search goes on. */
    DeviceWork work();
  }

  private final Role role;
  private final List<OpenDevice> devices = new CopyOnWriteArrayList<>();
  private final List<Loadable> tables = new CopyOnWriteArrayList<>();
  private volatile boolean enabled = true;
  private volatile @Nullable Thread opener;
  private volatile @Nullable Throwable failure;

  public DevicePool(Role role) {
    this.role = role;
  }

  /** The CPU alone. */
  public static DevicePool none() {
    return new DevicePool(Role.NONE);
  }

  /** Takes over devices that the user asked for. */
  public static DevicePool forced(List<OpenDevice> devices) {
    DevicePool pool = new DevicePool(Role.FORCED);
    pool.add(devices);
    return pool;
  }

  public boolean isForced() {
    return role == Role.FORCED;
  }

  /** Whether a device has joined, or may. */
  public boolean mayHaveDevices() {
    return role != Role.NONE;
  }

  /** Whether a backend has been asked for devices, or is sure to be. */
  public boolean mayHaveLoadedDriver() {
    return isForced() || opener != null;
  }

  /** Takes over devices and offers them the tables. The search goes on meanwhile. */
  public void add(List<OpenDevice> more) {
    devices.addAll(more);
    more.forEach(device -> tables.forEach(device::load));
  }

  /** Waits for the devices that are being opened, and throws what opening forced ones threw. */
  public void awaitOpen() {
    joinOpener();
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
  }

  /** Offers tables to every device, also to those that join later. */
  public void load(Loadable more) {
    if (mayHaveDevices() && !tables.contains(more)) {
      tables.add(more);
      devices.forEach(device -> device.load(more));
    }
  }

  /** Whether a device has taken these tables, and some text. */
  public boolean hasRun(Loadable loaded) {
    for (OpenDevice device : devices) {
      if (device.copiedBytes.sum() > 0 && !device.scannersOf(loaded).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Tells an automatic choice that a new plan has started. */
  public void follow(Progress plan) {}

  /** The backend of the devices that now get work, or else the CPU's name. */
  public String backendInUse() {
    List<OpenDevice> available = available();
    return available.isEmpty() ? Backends.CPU : available.get(0).backend;
  }

  /** The smallest launch that a device which now gets work asks for; unbounded if there is none. */
  public int launchBytes() {
    int least = Integer.MAX_VALUE;
    for (OpenDevice device : available()) {
      least = Math.min(least, device.session.launchBytes());
    }
    return least;
  }

  /** Whether all of those devices {@linkplain Session#canHold can hold} arrays of these sizes. */
  public boolean canHold(long... arrayBytes) {
    for (OpenDevice device : available()) {
      if (!device.session.canHold(arrayBytes)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public SecondFilter feed(long[] keys, int count, int words) {
    List<OpenDevice> available = available();
    return available.isEmpty()
        ? new CpuSecondFilter(keys, count, words)
        : available.get(0).feed(keys, count, words);
  }

  /** The devices' counts so far, or null if none has been used. */
  public @Nullable Traffic traffic() {
    Traffic sum = null;
    for (OpenDevice device : devices) {
      Traffic own =
          device.session.traffic().plus(new Traffic(0, 0, device.copiedBytes.sum(), 0, 0));
      sum = sum == null ? own : sum.plus(own);
    }
    // A record's equals would take milliseconds to link.
    return sum != null && sum.bytesToDevice() + sum.hostCopiedBytes() > 0 ? sum : null;
  }

  /** A failed device is released only now, as other threads may still have been using it. */
  @Override
  public void close() {
    // A driver's call cannot be cancelled.
    joinOpener();
    closeFrom(0);
  }

  /** Adds the devices that {@code open} gives, on another thread. */
  void openInBackground(Supplier<List<OpenDevice>> open) {
    opener =
        Parallel.start(
            "trawl-devices",
            () -> {
              try {
                add(open.get());
              } catch (Throwable e) {
                failedToOpen(e);
              }
            });
  }

  void failedToOpen(Throwable cause) {
    failure = cause;
  }

  boolean isOpening() {
    return opener != null && opener.isAlive();
  }

  /** Says whether the devices get new work. */
  final void enable(boolean enable) {
    enabled = enable;
  }

  /** Called before each batch is offered, with no lock held. */
  void beforeBatch() {}

  List<OpenDevice> available() {
    if (!enabled || devices.isEmpty()) {
      return List.of();
    }
    List<OpenDevice> available = new ArrayList<>();
    for (OpenDevice device : devices) {
      if (device.isAvailable()) {
        available.add(device);
      }
    }
    return available;
  }

  private void joinOpener() {
    if (opener != null) {
      Parallel.join(List.of(opener));
    }
  }

  /** A device that fails to close must not keep the others open. */
  private void closeFrom(int first) {
    if (first < devices.size()) {
      try {
        devices.get(first).session.close();
      } finally {
        closeFrom(first + 1);
      }
    }
  }
}
