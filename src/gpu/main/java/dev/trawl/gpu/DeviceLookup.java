package dev.trawl.gpu;

import dev.trawl.gpu.Driver.Memory;
import dev.trawl.spi.Goal;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A lookup table on the device, and the kernels that find its candidates and look them up. */
final class DeviceLookup extends DeviceTable {

  /** The most hits that one thread looks up. */
  private static final int HITS_PER_THREAD = 16;

  private static final int MOST_HITS_PER_BYTE = 4;

  /** The words of a span's shapes: lengths, numbers of breaks, and first bytes. */
  private static final int SHAPE_WORDS = 2 + 256 / Long.SIZE;

  private static final int LETTER_INTS = (1 << 16) / Integer.SIZE;

  final AtomicInteger latestPairs = new AtomicInteger();

  /** How many lines the latest text had. About as many bits are read back at first. */
  volatile int latestLines;

  private final PatternTable table;
  private final Memory slots;
  private final Memory entries;
  private final Memory crowded;
  private final Search search;
  private final int groupSize;

  /** Queues the kernels that find one kind of candidate and look it up. */
  private interface Search {
    void queue(LookupScan scan, List<Object> arguments);
  }

  private DeviceLookup(DeviceSession session, PatternTable table) {
    this.table = table;
    this.groupSize = session.limits().groupSize();
    this.slots = session.upload(HostArray.of(table.slots()));
    this.entries = session.upload(HostArray.of(table.entries()));
    this.crowded = session.upload(HostArray.of(table.crowded()));
    if (table.candidates() instanceof PatternTable.Windows windows) {
      DeviceFilter filter = new DeviceFilter(session, windows.filter());
      search = (scan, arguments) -> lookUpHits(filter, scan, arguments);
    } else if (table.candidates() instanceof PatternTable.Words words) {
      search = new Spans(session, words);
    } else {
      search = new Spans(session, (PatternTable.Lines) table.candidates());
    }
  }

  /** Uploads the table, or returns null if the device cannot hold it. */
  static @Nullable DeviceLookup load(DeviceSession session, PatternTable table) {
    List<HostArray> arrays =
        List.of(
            HostArray.of(table.slots()),
            HostArray.of(table.entries()),
            HostArray.of(table.crowded()),
            HostArray.of(table.present()));
    return session.canHold(arrays) ? new DeviceLookup(session, table) : null;
  }

  @Override
  CallBuffers.Mirror firstOutput(CallBuffers buffers) {
    return buffers.output;
  }

  @Override
  Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal) {
    boolean selects = goal == Goal.LINES && table.boundary() != PatternTable.Boundary.OTHER;
    LookupScan scan = new LookupScan(this, buffers, length, lineEnds, selects);
    scan.start(() -> launch(scan));
    return scan;
  }

  @SuppressWarnings("EnumOrdinal") // The kernels number the boundaries alike.
  private void launch(LookupScan scan) {
    CallBuffers buffers = scan.buffers;
    if (scan.selects || table.candidates() instanceof PatternTable.Lines) {
      markBreaks(scan, null, scan.endBitsAt);
    }
    if (scan.selects) {
      numberLines(scan);
    }
    List<Object> arguments = new ArrayList<>();
    Collections.addAll(arguments, buffers.input.memory, scan.length);
    Collections.addAll(arguments, slots, table.slots().length, entries);
    Collections.addAll(arguments, crowded, table.crowded().length);
    Collections.addAll(arguments, table.boundary().ordinal(), scan.lineEnds);
    Collections.addAll(arguments, buffers.work(), scan.endBitsAt, buffers.output.memory);
    Collections.addAll(
        arguments, scan.linesBeforeAt / Integer.BYTES, scan.lineBitsAt / Integer.BYTES);
    Collections.addAll(arguments, scan.lineCapacity, scan.pairCapacity, buffers.hitCount.memory);
    search.queue(scan, arguments);
  }

  /** Marks the ends of lines, or with {@code letters} those of words. */
  private void markBreaks(LookupScan scan, @Nullable Memory letters, int into) {
    CallBuffers buffers = scan.buffers;
    Object[] arguments = {
      buffers.input.memory,
      scan.length,
      scan.lineEnds,
      letters == null ? 0 : 1,
      letters == null ? slots : letters,
      buffers.work(),
      into,
      scan.bitWords
    };
    buffers.launchThreads(Kernel.MARK_BREAKS, scan.bitWords, 0, arguments);
  }

  private static void numberLines(LookupScan scan) {
    CallBuffers buffers = scan.buffers;
    Memory work = buffers.work();
    Memory output = buffers.output.memory;
    int threads = Tiling.parts(scan.blocks, scan.share);
    buffers.launchThreads(
        Kernel.COUNT_LINE_ENDS, threads, 0, work, scan.endBitsAt, scan.blocks, scan.share);
    Object[] arguments = {
      work,
      scan.endBitsAt,
      scan.blocks,
      scan.share,
      output,
      scan.linesBeforeAt / Integer.BYTES,
      scan.lineBitsAt / Integer.BYTES,
      scan.lineCapacity
    };
    buffers.launchThreads(Kernel.NUMBER_LINES, threads, 0, arguments);
  }

  private void lookUpHits(DeviceFilter filter, LookupScan scan, List<Object> arguments) {
    int capacity = (int) Math.min(scan.endBitsAt, (long) MOST_HITS_PER_BYTE * scan.length);
    filter.probe(scan.buffers, scan.length, scan.buffers.work(), capacity, 1);
    arguments.add(capacity);
    int groups = Tiling.parts(capacity, HITS_PER_THREAD * groupSize);
    scan.buffers.launch(Kernel.LOOK_UP_HITS, groups, 0, arguments.toArray());
  }

  /** Whole words or lines. A line is a span without inner breaks, and with any first byte. */
  private final class Spans implements Search {
    private final @Nullable Memory letters;
    private final List<Object> shapeArguments = new ArrayList<>();

    Spans(DeviceSession session, PatternTable.Lines lines) {
      letters = null;
      long[] shapes = new long[SHAPE_WORDS];
      Arrays.fill(shapes, -1);
      shapes[0] = lines.lengths();
      shapes[1] = 1;
      upload(session, shapes, lines.longest(), false);
    }

    Spans(DeviceSession session, PatternTable.Words words) {
      letters = session.upload(HostArray.of(Arrays.copyOf(words.letters(), LETTER_INTS)));
      long[] shapes = new long[SHAPE_WORDS];
      shapes[0] = words.lengths();
      shapes[1] = words.breaks();
      for (int value = 0; value < words.firstBytes().length; value++) {
        shapes[2 + value / Long.SIZE] |= (long) words.firstBytes()[value] << value;
      }
      upload(session, shapes, words.longest(), words.startsAtBreaks());
    }

    private void upload(DeviceSession session, long[] shapes, int longest, boolean atBreaks) {
      Collections.addAll(shapeArguments, session.upload(HostArray.of(shapes)), longest);
      Collections.addAll(shapeArguments, atBreaks ? 1 : 0, letters == null ? 1 : 0);
      Collections.addAll(
          shapeArguments, session.upload(HostArray.of(table.present())), table.present().length);
    }

    @Override
    public void queue(LookupScan scan, List<Object> arguments) {
      if (letters != null) {
        markBreaks(scan, letters, 0);
      }
      arguments.add(letters == null ? scan.endBitsAt : 0);
      arguments.addAll(shapeArguments);
      scan.buffers.launchThreads(
          Kernel.LOOK_UP_SPANS, Tiling.parts(scan.length, Long.SIZE), 0, arguments.toArray());
    }
  }
}
