package dev.trawl.gpu;

import dev.trawl.gpu.Driver.Memory;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Goal;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The host's side of {@code probe_windows}. It declines a text whose hits overflow the output. */
final class DeviceFilter extends DeviceTable {

  private final DeviceSession session;
  private final List<LoadedGate> gates = new ArrayList<>();
  private final Memory windows;
  private final int windowWords;
  private final int tileBytes;
  private final AtomicInteger latestHits = new AtomicInteger();

  private record LoadedGate(
      FilterTables.Gate shape,
      Memory front,
      int cachedFrontWords,
      Memory words,
      Memory rotationWindows,
      Memory rotationOffsets) {}

  DeviceFilter(DeviceSession session, FilterTables tables) {
    this.session = session;
    this.tileBytes = session.tiling().tileBytes();
    this.windows = session.upload(HostArray.of(tables.windows()));
    this.windowWords = tables.windows().length;

    for (FilterTables.Gate gate : tables.gates()) {
      gates.add(load(gate));
    }
  }

  @Override
  CallBuffers.Mirror firstOutput(CallBuffers buffers) {
    return buffers.output;
  }

  @Override
  Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal) {
    return new HitScan(
        buffers,
        length,
        latestHits,
        () -> probe(buffers, length, buffers.output.memory, buffers.pairCapacity(), 0));
  }

  private LoadedGate load(FilterTables.Gate gate) {
    byte[] slots = gate.front();
    int[] front = new int[Tiling.parts(slots.length, Integer.SIZE)];
    for (int i = 0; i < slots.length; i++) {
      front[i / Integer.SIZE] |= slots[i] << i;
    }
    boolean fits = scratchBytes(front.length) <= session.scratchBytes();
    return new LoadedGate(
        gate,
        session.upload(HostArray.of(front)),
        fits ? front.length : 0,
        session.upload(HostArray.of(gate.words())),
        session.upload(HostArray.of(gate.rotationWindows())),
        session.upload(HostArray.of(gate.rotationOffsets())));
  }

  private int scratchBytes(int cachedFrontWords) {
    return tileBytes + DeviceText.PADDING + Integer.BYTES * cachedFrontWords;
  }

  /** Queues every gate. Their hits are counted in this word of the buffers' two counts. */
  void probe(CallBuffers buffers, int length, Memory hits, int capacity, int countAt) {
    for (LoadedGate gate : gates) {
      FilterTables.Gate shape = gate.shape();
      int tiles = Tiling.parts(length, tileBytes);
      int tilesPerGroup = gate.cachedFrontWords() > 0 ? Tiling.TILES_PER_GROUP : 1;
      int filling = Math.min(tiles, session.limits().residentGroups());
      int groups = Math.max(filling, Tiling.parts(tiles, tilesPerGroup));
      Object[] arguments = {
        buffers.input.memory,
        length,
        tileBytes,
        shape.gram(),
        shape.packed() ? 1 : 0,
        shape.stride(),
        gate.front(),
        shape.front().length == 0 ? 0 : Integer.numberOfTrailingZeros(shape.front().length),
        gate.cachedFrontWords(),
        gate.words(),
        shape.words().length,
        gate.rotationWindows(),
        gate.rotationOffsets(),
        shape.rotationWindows().length,
        windows,
        windowWords,
        hits,
        buffers.hitCount.memory,
        countAt,
        capacity
      };
      buffers.launch(
          Kernel.PROBE_WINDOWS, groups, scratchBytes(gate.cachedFrontWords()), arguments);
    }
  }
}
