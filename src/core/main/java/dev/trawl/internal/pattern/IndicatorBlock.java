package dev.trawl.internal.pattern;

import static dev.trawl.internal.kernel.IndicatorKernels.LONGEST_PLAIN_URL;
import static dev.trawl.internal.kernel.IndicatorKernels.PLAIN_URL;
import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.indicator.Indicator;
import dev.trawl.internal.indicator.IndicatorTable;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Divides a block of a {@link Feed} into its indicators, and the strings that the usual engines
 * search for. The text's escapes are decoded, so an entry such as {@code C:\temp} gives two
 * strings: itself for a text that escapes it, and its decoded form for one that has it as it is.
 */
public final class IndicatorBlock {
  private final MatchRules rules;
  private final PatternBlock written;
  private final FoldedText literal;
  private final FoldedText decoded;

  // The indicators that have no key yet, and their IDs.
  private final List<Indicator> parsed = new ArrayList<>();
  private final IntList parsedIds = new IntList();

  private byte[] bytes = new byte[Bytes.PADDING];
  private int filled;
  private final IntList starts = new IntList();
  private final IntList ends = new IntList();
  private final IntList lines = new IntList();
  private int[] lineArray = {};
  private int count;
  private int longest;

  IndicatorBlock(MatchRules rules, PatternBlock written) {
    this.rules = rules;
    this.written = written;
    this.literal = new FoldedText(rules.plain());
    this.decoded = new FoldedText(rules);
  }

  /** Switches to the block that has just been read, and returns its strings. */
  PatternRanges fill() {
    parsed.clear();
    parsedIds.clear();
    starts.clear();
    ends.clear();
    lines.clear();
    filled = 0;
    count = written.size();
    longest = LONGEST_PLAIN_URL;
    long[] keys = written.keys();
    for (int i = next(keys, 0, 0, count), size = count; i < size; i = next(keys, 0, i + 1, size)) {
      Indicator indicator = Indicator.parse(written.copy(i), rules);
      if (indicator == null) {
        addStrings(i);
        count--;
      } else {
        parsed.add(indicator);
        parsedIds.add(written.id(i));
        longest = Math.max(longest, written.length(i));
      }
    }
    lineArray = lines.toArray();
    return new PatternRanges(bytes, starts.toArray(), ends.toArray(), starts.size());
  }

  /** Call it once for a block. Several threads may fill one table. */
  public void addTo(IndicatorTable table) {
    long[] keys = written.keys();
    for (int i = next(keys, PLAIN_URL, 0, written.size());
        i < written.size();
        i = next(keys, PLAIN_URL, i + 1, written.size())) {
      parsed.add(requireNonNull(Indicator.parse(written.copy(i), rules)));
      parsedIds.add(written.id(i));
    }
    synchronized (table) {
      AtomicLong outer = Parallel.chargeTo(Parallel.SERIAL);
      table.addKeyed(keys, written.firstId(), written.lines(), written.size());
      for (int i = 0; i < parsed.size(); i++) {
        table.add(parsed.get(i), parsedIds.get(i));
      }
      Parallel.chargeTo(outer);
    }
  }

  /** As {@link PatternBlock#lines}, for the strings. */
  int[] lines() {
    return lineArray;
  }

  /** How many indicators the block has. */
  int count() {
    return count;
  }

  /** The most bytes that a match of one of them covers or depends on. */
  int reach() {
    return count == 0 ? 0 : Indicator.MARGIN + longest;
  }

  private static int next(long[] keys, long key, int from, int size) {
    int index = from;
    while (index < size && keys[index] != key) {
      index++;
    }
    return index;
  }

  private void addStrings(int index) {
    byte[] entry = Arrays.copyOf(written.copy(index), written.length(index) + Bytes.PADDING);
    literal.reset(entry, 0, written.length(index));
    decoded.reset(entry, 0, written.length(index));
    add(literal, index);
    if (!Arrays.equals(literal.bytes(), 0, literal.to(), decoded.bytes(), 0, decoded.to())) {
      add(decoded, index);
    }
  }

  private void add(FoldedText string, int index) {
    bytes = Bytes.withRoom(bytes, filled + string.to());
    System.arraycopy(string.bytes(), 0, bytes, filled, string.to());
    starts.add(filled);
    filled += string.to();
    ends.add(filled);
    lines.add(written.lines()[index]);
  }
}
