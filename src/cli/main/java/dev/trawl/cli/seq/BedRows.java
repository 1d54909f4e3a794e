package dev.trawl.cli.seq;

import dev.trawl.internal.kernel.BedKernel;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.search.MatchBlock;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.OutputBuffer;
import dev.trawl.seq.Locator;
import dev.trawl.seq.Targets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Prints hits as BED6, which needs none of their letters. A kernel writes most rows of a block,
 * since in Java a genome's hits would be printed before the code was compiled.
 */
final class BedRows implements LocateSink.BlockReceiver {
  // The score, the strand and the row's end.
  private static final byte[] FORWARD = {'\t', '0', '\t', '+', '\n'};
  private static final byte[] REVERSE = {'\t', '0', '\t', '-', '\n'};

  private final Targets targets;
  private final OutputBuffer out;
  private final @Nullable BedKernel kernel = Kernels.vector();
  private final BedKernel.@Nullable Names names;
  private byte[] record = {};

  BedRows(Targets targets, OutputBuffer out) {
    this.targets = targets;
    this.out = out;
    this.names = targets.namesInBulk();
  }

  @Override
  public void name(byte[] stored, int from, int to) {
    record = LocationRows.written(Arrays.copyOfRange(stored, from, to));
  }

  @Override
  public boolean match(long start, long end, Matches match) {
    long offset = Locator.offsetInRecord(start, match);
    write(offset, offset + end - start, match.id());
    return true;
  }

  @Override
  public void matches(MatchBlock block, int from, int to, long shift) {
    Matches cursor = block.cursorAt(from);
    long toRecord = shift + cursor.values().origin(cursor.value());
    BedKernel.Sites sites =
        new BedKernel.Sites(record, toRecord, block.starts(), block.ends(), block.ids());
    for (int i = writeInBulk(sites, from, to); i < to; i = writeInBulk(sites, i + 1, to)) {
      write(sites.starts()[i] + toRecord, sites.ends()[i] + toRecord, sites.ids()[i]);
    }
  }

  /** Returns the first match that the kernel has left. */
  private int writeInBulk(BedKernel.Sites sites, int from, int to) {
    if (kernel == null || names == null) {
      return from;
    }
    long ends = kernel.writeBed(sites, from, to, names, out.array(), out.size());
    out.setSize((int) ends);
    return (int) (ends >>> 32);
  }

  private void write(long start, long end, int id) {
    out.write(record);
    out.write('\t');
    out.number(start);
    out.write('\t');
    out.number(end);
    out.write('\t');
    LocationRows.writeName(targets.nameOf(id), out);
    out.write(Targets.isReversed(id) ? REVERSE : FORWARD);
  }
}
