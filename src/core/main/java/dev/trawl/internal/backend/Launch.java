package dev.trawl.internal.backend;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Loadable;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.Goal;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Batches laid end to end in one buffer of a device, and the scans of them. Thread-safe.
 *
 * <p>Code that runs once for a launch or a batch is mostly interpreted, so it avoids streams and
 * lambdas.
 */
final class Launch {
  final OpenDevice device;
  final LaunchText form;
  private final DeviceText text;
  private final List<Loadable> tables;
  private final Goal goal;
  private final int wantedBytes;
  private final Map<Loadable, List<Scan>> scans = new HashMap<>();
  private final Map<Scan, List<Scan.Counts>> counts = new HashMap<>();

  /** The start and the end of each batch, less what it may share with its neighbours. */
  private final IntList interiors = new IntList();

  private int filled;

  /** How many batches are being copied, and how many have not been closed. */
  private int copying;

  private int users;
  private volatile boolean sealed;
  private boolean closed;

  Launch(
      OpenDevice device,
      DeviceText text,
      List<Loadable> tables,
      LaunchText form,
      Goal goal,
      int wantedBytes) {
    this.device = device;
    this.text = text;
    this.tables = tables;
    this.form = form;
    this.goal = goal;
    this.filled = form.start();
    this.wantedBytes = wantedBytes;
  }

  synchronized boolean hasRoom(int length) {
    return form.span(length) <= form.capacity() - filled;
  }

  synchronized boolean isFull() {
    return filled >= wantedBytes;
  }

  boolean isSealed() {
    return sealed;
  }

  /** Returns where in the buffer a batch of this length is to be copied. */
  synchronized int reserve(int length, int reach) {
    if (length > reach + 2 * Bytes.PADDING) {
      interiors.add(filled + Bytes.PADDING);
      interiors.add(filled + length - reach - Bytes.PADDING);
    }
    copying++;
    users++;
    int position = filled;
    filled += form.span(length);
    return position;
  }

  /** Several threads copy at once, each to its own range. */
  void copy(byte[] batch, int from, int to, int offset) {
    device.copiedBytes.add(form.write(batch, from, to, offset));
    synchronized (this) {
      copying--;
      startIfReady();
    }
  }

  synchronized void seal() {
    sealed = true;
    startIfReady();
  }

  /** Waits for a sealed launch, and returns its scans of the tables, or none if it has declined. */
  List<Scan> await(Loadable loaded) {
    List<Scan> started;
    synchronized (this) {
      try {
        while (copying > 0) {
          wait();
        }
      } catch (InterruptedException e) {
        throw Failures.interrupted(e);
      }
      started = scans.getOrDefault(loaded, List.of());
    }
    try {
      for (Scan scan : started) {
        if (!device.isAvailable() || !scan.await()) {
          return List.of();
        }
      }
    } catch (BackendException e) {
      device.fail(e);
    }
    return device.isAvailable() ? started : List.of();
  }

  /** The counts of the batches' interiors. The first batch that asks has them all counted. */
  synchronized List<Scan.Counts> counts(Scan scan, int values) {
    List<Scan.Counts> counted =
        counts.computeIfAbsent(
            scan, first -> device.attempt(() -> scan.count(interiors.toArray(), values)));
    return counted == null ? List.of() : counted;
  }

  /** Says that one batch is done with, and returns whether it was the last. */
  synchronized boolean leave() {
    return --users == 0;
  }

  synchronized void close() {
    if (!closed) {
      closed = true;
      text.close();
    }
  }

  private void startIfReady() {
    if (sealed && copying == 0) {
      notifyAll();
      try {
        start();
      } catch (BackendException e) {
        device.fail(e);
      }
    }
  }

  private void start() {
    if (!device.isAvailable() || !form.send(filled)) {
      return;
    }
    for (Loadable each : tables) {
      List<Scan> started = new ArrayList<>();
      for (LoadedTable scanner : device.scannersOf(each)) {
        started.add(scanner.start(text, goal));
      }
      scans.put(each, started);
    }
  }
}
