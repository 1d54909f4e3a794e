package dev.trawl.gpu;

import dev.trawl.spi.Goal;
import dev.trawl.spi.Hits;
import dev.trawl.spi.KmerCountTables;
import dev.trawl.spi.KmerTables;
import dev.trawl.spi.PackedBases;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The host's side of {@code count_kmers}. */
final class DeviceKmerIndex extends DeviceTable {
  private final int tileLetters;
  private final List<Object> tableArguments = new ArrayList<>();

  private DeviceKmerIndex(
      DeviceSession session, KmerCountTables tables, ShardBanks shards, HostArray reference) {
    KmerTables index = tables.index();
    // A letter takes five bytes of scratch, and a tile's bytes are at most half of the scratch.
    tileLetters = session.tiling().tileBytes() / 4;
    Collections.addAll(
        tableArguments,
        tileLetters,
        index.k(),
        index.minimizerLength(),
        tables.bothStrands() ? 1 : 0,
        session.upload(HostArray.of(shards.directory())),
        index.positionShards().length,
        index.repeatShards().length);
    shards.banks().forEach(bank -> tableArguments.add(session.upload(bank)));
    Collections.addAll(
        tableArguments,
        session.upload(reference),
        (int) index.bases(),
        session.upload(HostArray.of(index.stretches())),
        session.upload(HostArray.of(index.firstStretchOfBlock())),
        index.blockShift());
  }

  /** Uploads the tables, or returns null if the device cannot hold them. */
  static @Nullable DeviceKmerIndex load(DeviceSession session, KmerCountTables tables) {
    KmerTables index = tables.index();
    ShardBanks shards = ShardBanks.of(index, session.largestArrayBytes());
    HostArray reference = HostArray.joining(List.of(index.referencePages()));
    List<HostArray> arrays = new ArrayList<>(shards.banks());
    Collections.addAll(
        arrays,
        reference,
        HostArray.of(shards.directory()),
        HostArray.of(index.stretches()),
        HostArray.of(index.firstStretchOfBlock()));
    return session.canHold(arrays) ? new DeviceKmerIndex(session, tables, shards, reference) : null;
  }

  @Override
  CallBuffers.Mirror firstOutput(CallBuffers buffers) {
    return buffers.output;
  }

  @Override
  Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal) {
    return new Counting(buffers);
  }

  /** Has a count for each break, and after them a word that is set if the kernel gave up. */
  private final class Counting implements Scan {
    private final CallBuffers buffers;
    private final PackedBases text;
    private final boolean fits;
    private int[] breaks = {};
    private int[] counts = {};

    Counting(CallBuffers buffers) {
      this.buffers = buffers;
      this.text = new PackedBases(buffers.input.host);
      int words = text.breaks() / 2 + 1;
      fits = words <= buffers.pairCapacity();
      if (fits) {
        buffers.launchThreads(Kernel.CLEAR_WORDS, words, 0, buffers.output.memory, words);
        launch();
        buffers.output.download(0, Integer.BYTES * (text.breaks() + 1));
      }
    }

    @Override
    public boolean await() {
      buffers.await();
      if (!fits) {
        return false;
      }
      breaks = text.breakArray();
      counts = new int[breaks.length + 1];
      buffers.output.host.asIntBuffer().get(counts);
      return counts[breaks.length] == 0;
    }

    @Override
    public void read(int from, int to, boolean onePerLine, Hits found) {
      for (int i = breakFrom(from), end = breakFrom(to); i < end; i++) {
        if (counts[i] != 0) {
          found.add(PackedBases.startOf(breaks[i]), counts[i]);
        }
      }
    }

    private void launch() {
      List<Object> arguments = new ArrayList<>();
      Collections.addAll(arguments, buffers.input.memory, text.letters(), text.breaks());
      arguments.addAll(tableArguments);
      arguments.add(buffers.output.memory);
      int tiles = Tiling.parts(text.letters() - PackedBases.MARGIN, tileLetters);
      // The ranks of the tile and of 32 more grams, the number of runs, and a byte for each K-mer.
      int scratchBytes = Integer.BYTES * (tileLetters + 32 + 1) + tileLetters;
      buffers.launch(Kernel.COUNT_KMERS, tiles, scratchBytes, arguments.toArray());
    }

    /** The first break that starts at or after a position, or the number of breaks. */
    private int breakFrom(int position) {
      int index = Arrays.binarySearch(breaks, PackedBases.breakOf(position - 1, 32));
      return index < 0 ? -index - 1 : index + 1;
    }
  }
}
