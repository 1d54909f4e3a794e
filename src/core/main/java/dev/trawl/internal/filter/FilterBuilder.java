package dev.trawl.internal.filter;

import dev.trawl.internal.kernel.GateFill;
import dev.trawl.internal.kernel.GateShortcuts;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.spi.FilterTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses each pattern's window and grams, and adds them to the filter's tables. */
final class FilterBuilder {
  private static final byte[] NO_ANCHORS = {};

  /** Text passes a gate by a gram alone, so a gram's rarity weighs more than its window's. */
  private static final int GRAM_WEIGHT = 2;

  private final FilterShape shape;
  private final int threads;
  private final int depth;
  private final @Nullable BytePairModel pairModel;
  private final BloomWriter.Shared windows;
  private final List<BloomWriter.Shared> gateWords = new ArrayList<>();
  private final List<FilterTables.Gate> gates = new ArrayList<>();
  private final List<GateShortcuts> shortcuts;

  /**
   * Without {@code pairModel}, a pattern that shares no window is represented by its first.
   *
   * @param shortcuts one for each gate, to be filled
   */
  FilterBuilder(
      FilterShape shape,
      @Nullable BytePairModel pairModel,
      List<GateShortcuts> shortcuts,
      int threads) {
    this.threads = threads;
    this.shape = shape;
    this.shortcuts = shortcuts;
    this.depth = BloomWriter.depthFor(shape.footprint() / threads);
    this.pairModel = pairModel;
    this.windows = new BloomWriter.Shared(shape.windowWords());
    for (FilterShape.Tier tier : shape.tiers()) {
      BloomWriter.Shared words = new BloomWriter.Shared(tier.words());
      gateWords.add(words);
      gates.add(tier.gate(new byte[tier.frontBytes()], words.words));
    }
  }

  /** Fills the tables with {@code kernels}, or without them in Java. Both set the same bits. */
  Filter build(Patterns patterns, @Nullable VectorKernels kernels) {
    byte[][] anchors = new byte[patterns.blocks()][];
    byte[] surprises =
        kernels == null || pairModel == null || shape.keysWholeLines() ? null : pairModel.table();
    patterns.forEachBlock(threads, () -> new Inserter(kernels, surprises, anchors));
    return new Filter(
        shape,
        new FilterTables(List.copyOf(gates), windows.words),
        List.of(anchors),
        List.copyOf(shortcuts));
  }

  private final class Inserter implements Patterns.Visitor {
    private final @Nullable VectorKernels kernels;
    private final byte[][] anchors;
    private final BloomWriter windowWriter;
    private final List<BloomWriter> gramWriters = new ArrayList<>();
    private final List<GateFill> fills = new ArrayList<>();

    /** Running totals of a pattern's surprise, so that one subtraction gives that of any range. */
    private final int[] surprise = new int[FilterShape.LAST_ANCHOR + LengthHistogram.LONG + 1];

    Inserter(@Nullable VectorKernels kernels, byte @Nullable [] surprises, byte[][] anchors) {
      this.kernels = kernels;
      this.anchors = anchors;
      windowWriter = new BloomWriter(windows, depth, kernels);
      for (int i = 0; i < gates.size(); i++) {
        BloomWriter writer = new BloomWriter(gateWords.get(i), depth, kernels);
        gramWriters.add(writer);
        fills.add(
            new GateFill(
                gates.get(i),
                shortcuts.get(i),
                shape.tiers().get(i).classesByLength(),
                surprises,
                writer.buffer(),
                windowWriter.buffer()));
      }
    }

    @Override
    public void visit(PatternReader block) {
      byte[] found = new byte[block.size()];
      for (int i = 0; i < block.size() && shape.keysWholeLines(); i++) {
        if (block.length(i) > 0) {
          windowWriter.add(Hashes.key(block.bytes(), block.start(i), block.length(i)), 0);
        }
      }
      for (int gate = 0; gate < fills.size(); gate++) {
        for (int next = 0; next < block.size(); ) {
          if (kernels == null) {
            insert(gate, block, next++, found);
          } else {
            next = kernels.hashPatterns(fills.get(gate), block.ranges(), next, found);
            gramWriters.get(gate).makeRoom();
            windowWriter.makeRoom();
          }
        }
      }
      boolean allFirst = Arrays.equals(found, new byte[found.length]);
      anchors[block.written().number()] = allFirst ? NO_ANCHORS : found;
    }

    @Override
    public void finish() {
      windowWriter.flush();
      for (BloomWriter writer : gramWriters) {
        writer.flush();
      }
    }

    /** Does what the kernel does, for one pattern. It is left out unless it is of this gate. */
    private void insert(int gateIndex, PatternReader block, int index, byte[] found) {
      GateFill fill = fills.get(gateIndex);
      int entry = GateFill.CLASS_INTS * Math.min(block.length(index), LengthHistogram.LONG);
      int window = fill.lengthClasses()[entry];
      if (window == 0) {
        return;
      }
      int firstRotation = fill.lengthClasses()[entry + 1];
      int firstOffset = fill.lengthClasses()[entry + 2];
      FilterTables.Gate gate = fill.gate();
      byte[] bytes = block.bytes();
      int start = block.start(index);
      int lastAnchor = Math.min(block.length(index) - window, FilterShape.LAST_ANCHOR);
      boolean shares = window >= LengthHistogram.SHORTEST_SHARED_WINDOW;
      int inherited = shares ? inheritedAnchor(fill, block, found, index, window) : -1;
      if (inherited >= 0 && inherited <= lastAnchor) {
        found[index] = (byte) inherited;
        return;
      }
      if (shares && distance(block, index, 1) <= lastAnchor) {
        // A late window lies in the n-grams that follow too.
        found[index] =
            (byte) Math.min(lastAnchor, distance(block, index, LengthHistogram.MOST_SHARING - 1));
      } else if (pairModel != null && lastAnchor > 0) {
        pairModel.accumulate(bytes, start, lastAnchor + window, surprise);
        found[index] = (byte) bestAnchor(lastAnchor, window, firstOffset, gate.gram());
      }
      start += found[index] & 0xff;
      windowWriter.add(Hashes.key(bytes, start, window), 0);
      fill.shortcuts().alphabet().add(bytes, start + firstOffset, gate.stride() - 1 + gate.gram());
      // The probes may fall on the window at any phase, so each phase needs one gram.
      for (int phase = 0; phase < gate.stride(); phase++) {
        int at = start + firstOffset + phase;
        long hash = Hashes.gram(bytes, at, gate.gram(), gate.packed());
        if (gate.front().length > 0) {
          gate.front()[Hashes.frontSlot(hash, gate.front().length)] = 1;
        }
        if (fill.shortcuts().contextFront().log() > 0) {
          fill.shortcuts().contextFront().add(bytes, at, gate.gram());
        }
        gramWriters.get(gateIndex).add(Hashes.mix(hash), firstRotation + phase);
      }
    }

    /** How many bytes after a pattern a later one starts; a huge number if there is none. */
    private long distance(PatternReader block, int index, int later) {
      return index + later < block.size()
          ? Integer.toUnsignedLong(block.start(index + later) - block.start(index))
          : Long.MAX_VALUE;
    }

    /** Where the window of the latest n-gram of this class starts in a pattern; negative if not. */
    private int inheritedAnchor(
        GateFill fill, PatternReader block, byte[] found, int index, int window) {
      int start = block.start(index);
      for (int i = index - 1; i >= 0 && block.start(i) + block.length(i) >= start + window; i--) {
        int entry = GateFill.CLASS_INTS * Math.min(block.length(i), LengthHistogram.LONG);
        if (fill.lengthClasses()[entry] == window) {
          return block.start(i) + (found[i] & 0xff) - start;
        }
      }
      return -1;
    }

    /** The start of the window that, with its first and last grams, is rarest. */
    private int bestAnchor(int lastAnchor, int window, int firstOffset, int gram) {
      // With the start in the low bits of the score, the search needs no branch.
      int best = 0;
      for (int at = 0; at <= lastAnchor; at++) {
        int grams = surpriseOf(at + firstOffset, gram) + surpriseOf(at + window - gram, gram);
        best = Math.max(best, (surpriseOf(at, window) + GRAM_WEIGHT * grams) << 9 | at);
      }
      return best & 511;
    }

    private int surpriseOf(int start, int length) {
      return surprise[start + length] - surprise[start + 1];
    }
  }
}
