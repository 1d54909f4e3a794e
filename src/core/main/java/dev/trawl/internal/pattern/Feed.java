package dev.trawl.internal.pattern;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.indicator.FeedLine;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.MatchRules;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * A list of indicators, whose patterns are the entries that {@link FeedLine} finds in those of
 * another source. A kernel reads the usual lines, and leaves their {@link PatternBlock#keys}.
 */
public final class Feed implements PatternSource {
  /** How many rules of a block cannot be honoured, and the first of them. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Skipped(@Nullable String file, int count, byte[] example) {}

  private final PatternSource lines;
  private final Map<Integer, Skipped> skipped = new ConcurrentSkipListMap<>();
  private final Map<String, FeedLine.Kind> kinds = new ConcurrentHashMap<>();

  private Feed(PatternSource lines) {
    this.lines = lines;
  }

  /** The source as these rules read it. */
  public static PatternSource under(MatchRules rules, PatternSource source) {
    return !rules.indicators() || source instanceof Feed ? source : new Feed(source);
  }

  /** Those of the blocks that have been read, in their order. */
  public Collection<Skipped> skipped() {
    return skipped.values();
  }

  @Override
  public int blocks() {
    return lines.blocks();
  }

  @Override
  public @Nullable String fileName(int block) {
    return lines.fileName(block);
  }

  @Override
  public void read(int block, PatternBlock into) {
    lines.read(block, into);
    VectorKernels kernels = Kernels.forBytes(into.filled());
    long[] keys = into.keys();
    if (kernels == null) {
      Arrays.fill(keys, 0);
    }
    if (kernels == null || kernels.indicators().keyEntries(into.ranges(), keys) > 0) {
      readOthers(block, into);
    } else {
      into.markNewlineFree();
    }
  }

  @Override
  public void release() {
    lines.release();
  }

  /** Adds the block's entries again, with those of the lines that have no key in their place. */
  private void readOthers(int number, PatternBlock block) {
    FeedLine.Kind kind = block.mayHoldNewline() ? FeedLine.Kind.VALUE : kindOfLines(number);
    int size = block.size();
    int lineCount = block.lineCount();
    int[] starts = Arrays.copyOf(block.ranges().starts(), size);
    int[] ends = Arrays.copyOf(block.ranges().ends(), size);
    int[] numbers = Arrays.copyOf(block.lines(), size);
    long[] keys = Arrays.copyOf(block.keys(), size);
    block.removePatterns();
    int skips = 0;
    byte[] example = {};
    boolean holdsNewline = false;
    for (int i = 0; i < size; i++) {
      block.skip(Math.max(0, numbers[i] - block.lineCount()));
      if (keys[i] != 0) {
        add(block, starts[i], ends[i], keys[i]);
        continue;
      }
      String line = new String(block.bytes(), starts[i], ends[i] - starts[i], ISO_8859_1);
      FeedLine parsed = FeedLine.parse(line, kind);
      if (parsed.isSkipped() && skips++ == 0) {
        example = line.getBytes(ISO_8859_1);
      }
      int at = starts[i];
      for (String entry : parsed.entries()) {
        holdsNewline |= entry.indexOf('\n') >= 0;
        System.arraycopy(entry.getBytes(ISO_8859_1), 0, block.bytes(), at, entry.length());
        add(block, at, at + entry.length(), 0);
        at += entry.length();
      }
    }
    block.skip(Math.max(0, lineCount - block.lineCount()));
    if (!holdsNewline) {
      block.markNewlineFree();
    }
    if (skips > 0) {
      skipped.put(number, new Skipped(fileName(number), skips, example));
    }
  }

  private static void add(PatternBlock block, int start, int end, long key) {
    block.add(start, end);
    block.keys()[block.size() - 1] = key;
  }

  private FeedLine.Kind kindOfLines(int block) {
    String file = fileName(block);
    if (file == null) {
      return FeedLine.Kind.LINE;
    }
    FeedLine.Kind kind = kinds.get(file);
    if (kind == null) {
      int first = block;
      while (first > 0 && file.equals(fileName(first - 1))) {
        first--;
      }
      PatternBlock head = new PatternBlock();
      head.reset(first, 0);
      lines.read(first, head);
      boolean adblock =
          head.size() > 0 && FeedLine.startsAdblockFile(new String(head.copy(0), ISO_8859_1));
      kind = adblock ? FeedLine.Kind.ADBLOCK_LINE : FeedLine.Kind.LINE;
      kinds.put(file, kind);
    }
    return kind;
  }
}
