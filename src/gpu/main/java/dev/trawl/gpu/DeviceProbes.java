package dev.trawl.gpu;

import dev.trawl.spi.Goal;
import dev.trawl.spi.MismatchTables;
import dev.trawl.spi.PackedBases;
import dev.trawl.spi.ProbeTables;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The host's side of {@code find_mismatches} and {@code find_edits}. */
final class DeviceProbes extends DeviceTable {
  private static final int KEYS_PER_THREAD = 8;

  private final List<Object> tableArguments = new ArrayList<>();
  private final Kernel kernel;
  private final int scratchBytes;
  private final AtomicInteger latestHits = new AtomicInteger();

  private DeviceProbes(DeviceSession session, MismatchTables seeds, List<HostArray> arrays) {
    kernel = seeds.indels() ? Kernel.FIND_EDITS : Kernel.FIND_MISMATCHES;
    scratchBytes = Integer.BYTES * seeds.pieces().length;
    Collections.addAll(
        tableArguments,
        seeds.keyLength(),
        seeds.windowLength(),
        seeds.mismatches(),
        session.upload(HostArray.of(seeds.pieces())),
        seeds.pieces().length);
    arrays.forEach(array -> tableArguments.add(session.upload(array)));
  }

  /** Uploads the tables, or returns null if the device cannot hold them. */
  static @Nullable DeviceProbes load(DeviceSession session, ProbeTables tables) {
    return load(
        session,
        tables.seeds(),
        HostArray.of(tables.lengths()),
        HostArray.of(tables.firstWords()),
        HostArray.of(tables.words()));
  }

  /** The same for seeds, and the arrays that their kernel takes after theirs. */
  static @Nullable DeviceProbes load(
      DeviceSession session, MismatchTables seeds, HostArray... more) {
    List<HostArray> arrays = new ArrayList<>();
    Collections.addAll(
        arrays,
        HostArray.of(seeds.present()),
        HostArray.of(seeds.firstEntries()),
        HostArray.of(seeds.checks()),
        HostArray.of(seeds.owners()),
        HostArray.of(seeds.windows()));
    Collections.addAll(arrays, more);
    return session.canHold(arrays) ? new DeviceProbes(session, seeds, arrays) : null;
  }

  @Override
  CallBuffers.Mirror firstOutput(CallBuffers buffers) {
    return buffers.output;
  }

  @Override
  Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal) {
    PackedBases text = new PackedBases(buffers.input.host);
    return new HitScan(buffers, text.letters(), latestHits, () -> launch(buffers, text));
  }

  private void launch(CallBuffers buffers, PackedBases text) {
    List<Object> arguments = new ArrayList<>();
    Collections.addAll(arguments, buffers.input.memory, text.letters(), text.breaks());
    arguments.addAll(tableArguments);
    Collections.addAll(
        arguments, buffers.output.memory, buffers.hitCount.memory, buffers.pairCapacity());
    int threads = (text.letters() - PackedBases.MARGIN) / KEYS_PER_THREAD;
    buffers.launchThreads(kernel, threads, scratchBytes, arguments.toArray());
  }
}
