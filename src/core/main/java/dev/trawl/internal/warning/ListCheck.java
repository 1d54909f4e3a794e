package dev.trawl.internal.warning;

import static dev.trawl.internal.kernel.BytePairs.ANY;
import static dev.trawl.internal.kernel.BytePairs.CONTINUATION;
import static dev.trawl.internal.kernel.BytePairs.LEAD;
import static dev.trawl.internal.kernel.BytePairs.setOf;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.pattern.Feed;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Utf8;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks each block during the first pass over a list, for its faults and for the characters that a
 * text could write in another way. Thread-safe.
 */
public final class ListCheck implements Patterns.Visitor {
  /** The ASCII characters that JSON writers escape, and the space. Each has a bit in the traits. */
  private static final String WATCHED = " \"&'+/<>\\";

  private static final int UTF_8 = 1 << WATCHED.length();
  private static final int ILL_FORMED = UTF_8 << 1;
  private static final int MARKS = UTF_8 << 2;
  private static final int TEXT = UTF_8 << 3;

  /** Words, names and addresses have few of these. Generated keys and passwords have them all. */
  private static final String SYMBOLS = "~^`{}|<>\\";

  private static final int FEWEST_SYMBOLS = 5;
  private static final int SAMPLE_BYTES = 512;

  /** This bounds the time for a block in which most patterns look faulty. */
  private static final int MOST_CANDIDATES = 256;

  /** What a warning names in place of a file, for patterns that are from none. */
  private static final String NO_FILE = "patterns";

  private static final int STORED_BLOCKS = 16;
  private static final int SHORT_STORED_BYTES = 4 * Sizes.MIB;

  /** Control bytes and those symbols. A vector search for them spares most blocks a closer look. */
  private static final BytePairs UNUSUAL =
      new BytePairs()
          .add(setOf(0, 1, 2, 3, 4, 5, 6, 7, 8, 0x0e, 0x0f), ANY)
          .add(setOf(0x10) | 0xffff, ANY)
          .add(setOf('<', '>', '\\', '^'), ANY)
          .add(setOf('`'), ANY)
          .add(setOf('{', '|', '}', '~'), ANY);

  /** Every entry that draws a warning about indicators has one of these. */
  private static final BytePairs OF_INDICATORS =
      new BytePairs()
          .add(setOf(' ', ',', '-', '.', '/'), ANY)
          .add(setOf(':', ';'), ANY)
          .add(setOf('\t'), ANY);

  private record Fault(int block, String file, String example) {}

  private enum Kind {
    TEXT,
    SYMBOLS,
    BINARY
  }

  private final Map<Cause, Fault> faults = new TreeMap<>();
  private MatchRules rules = MatchRules.EXACT;
  private Feed.@Nullable Skipped firstSkipped;
  private long skippedRules;
  private volatile int seen;
  private volatile String illFormedFile = "";
  private volatile BytePairs unseen = pairsBeyond(0);
  private volatile BytePairs unseenBeyondAscii = pairsBeyondAscii(0);

  /** Checks a stored list. A long one must open without a pass, so it is only sampled. */
  public static ListCheck ofStored(Patterns patterns) {
    ListCheck check = new ListCheck();
    PatternReader reader = patterns.newReader();
    boolean isShort = patterns.histogram().bytes() <= SHORT_STORED_BYTES;
    int blocks = isShort ? patterns.blocks() : Math.min(patterns.blocks(), STORED_BLOCKS);
    for (int i = 0; i < blocks; i++) {
      try {
        patterns.read((int) ((patterns.blocks() - 1L) * i / Math.max(1, blocks - 1)), reader);
        check.visit(reader);
      } catch (TrawlException damaged) {
        // The search that needs this block reports the damage.
      }
    }
    check.complete(patterns);
    return check;
  }

  /** Takes in what is known once the whole list has been measured. */
  public synchronized void complete(Patterns patterns) {
    rules = patterns.rules();
    noteSkipped(patterns);
    if (faults.containsKey(Cause.INDICATORS) || faults.containsKey(Cause.HOSTS)) {
      faults.remove(Cause.PLAIN_INDICATORS);
    }
    if ((faults.containsKey(Cause.INDICATORS) || faults.containsKey(Cause.PLAIN_INDICATORS))
        && Cause.INDICATORS.appliesTo(rules)) {
      // That option also mends these.
      faults.keySet().removeAll(List.of(Cause.HOSTS, Cause.COMMENTS, Cause.TRAILING_COMMENTS));
    }
    long tooShort = patterns.histogram().tooShort();
    if (tooShort > 0) {
      // The sample of a stored list may hold none of them.
      Fault first = faults.get(Cause.TOO_FEW_WORDS);
      String count = tooShort + " with fewer than " + rules.fewestWords();
      faults.put(
          Cause.TOO_FEW_WORDS,
          first == null
              ? new Fault(0, NO_FILE, count)
              : new Fault(0, first.file(), count + ", such as " + first.example()));
    }
  }

  /** The same for an allow list, whose entries do not decide how the search should match. */
  public synchronized void completeAllowList(Patterns patterns) {
    faults.remove(Cause.PLAIN_INDICATORS);
    complete(patterns);
  }

  /** Counts the rules of a feed that cannot be honoured, once all of it has been read. */
  public synchronized void noteSkipped(Patterns patterns) {
    if (!patterns.rules().indicators() || !(patterns.source() instanceof Feed feed)) {
      return;
    }
    for (Feed.Skipped skipped : feed.skipped()) {
      Feed.Skipped first = firstSkipped == null ? skipped : firstSkipped;
      firstSkipped = first;
      skippedRules += skipped.count();
      String example = skippedRules + ", such as " + PatternFaults.example(first.example());
      faults.put(
          Cause.SKIPPED_RULES,
          new Fault(0, Objects.requireNonNullElse(first.file(), NO_FILE), example));
    }
  }

  @Override
  public void visit(PatternReader reader) {
    PatternBlock block = reader.written();
    if (block.size() == 0) {
      return;
    }
    String file = reader.fileName();
    int[] tooShort = reader.tooShort();
    if (tooShort.length > 0) {
      add(Cause.TOO_FEW_WORDS, block, file == null ? NO_FILE : file, tooShort[0]);
    }
    Kind kind = kindOf(block);
    if (kind == Kind.BINARY) {
      // The line end after the last pattern may be half of a wide character.
      int to = Math.min(block.bytes().length, block.end(block.size() - 1) + 1);
      if (file != null && Utf8Check.startsWide(block.bytes(), 0, to)) {
        add(Cause.LIST_NOT_UTF_8, block, file, -1);
      }
      return;
    }
    addTraits(TEXT);
    // A pattern that was typed, or that is generated, is not checked for faults.
    if (file != null && kind == Kind.TEXT && (!reader.rules().indicators() || reader.size() > 0)) {
      findFaults(block, file, true);
      findFaults(block, file, false);
      if (reader.readsLines()
          && reader.rules().boundary() != MatchRules.Boundary.LINE
          && PatternFaults.isTable(block, file)) {
        add(Cause.TABLE_LIST, block, file, 0);
      }
    }
    // Whole lines may well be compared with a list of ranges as they are written.
    if (!reader.rules().indicators()
        && reader.rules().boundary() != MatchRules.Boundary.LINE
        && nextWith(OF_INDICATORS, block, 0) < block.size()) {
      int unread = PatternFaults.unreadIndicator(block);
      if (unread >= 0) {
        add(Cause.INDICATORS, block, file == null ? NO_FILE : file, unread);
      }
      int plain =
          file == null || isKnownBefore(Cause.PLAIN_INDICATORS, block)
              ? -1
              : PatternFaults.plainIndicator(block);
      if (file != null && plain >= 0) {
        add(Cause.PLAIN_INDICATORS, block, file, plain);
      }
    }
    scan(block, file, false);
    if ((seen & (UTF_8 | ILL_FORMED)) != 0) {
      scan(block, file, true);
    }
  }

  /** Reports the faults that the list has whatever the text. */
  public synchronized void report(Warnings warnings) {
    for (Map.Entry<Cause, Fault> fault : faults.entrySet()) {
      if (fault.getKey().appliesTo(rules)) {
        warnings.report(fault.getKey(), fault.getValue().file(), fault.getValue().example());
      }
    }
  }

  boolean isText() {
    return (seen & TEXT) != 0;
  }

  /** Whether a pattern has this character, if it is a space or one that JSON writers escape. */
  boolean has(char character) {
    int index = WATCHED.indexOf(character);
    return index >= 0 && (seen & 1 << index) != 0;
  }

  /** Whether a pattern has a character that may be written as a JSON escape with four digits. */
  boolean hasEscapable() {
    return (seen & (ILL_FORMED - 1) & ~1) != 0;
  }

  public boolean hasUtf8() {
    return (seen & UTF_8) != 0;
  }

  boolean hasMarks() {
    return (seen & MARKS) != 0;
  }

  boolean hasIllFormed() {
    return (seen & ILL_FORMED) != 0;
  }

  String illFormedFile() {
    return illFormedFile;
  }

  /** Examines the patterns whose ends, or else whose pairs of bytes, suggest a fault. */
  private void findFaults(PatternBlock block, String file, boolean inside) {
    int index = 0;
    for (int left = MOST_CANDIDATES; left > 0 && index < block.size(); left--, index++) {
      index =
          inside
              ? nextWith(PatternFaults.INNER_PAIRS, block, index)
              : PatternFaults.nextCandidate(block, index);
      Cause cause = index == block.size() ? null : PatternFaults.faultOf(block, index, inside);
      if (cause != null) {
        add(cause, block, file, index);
      }
    }
  }

  /** Examines the patterns that hold a pair of bytes that may show a trait not yet seen. */
  private void scan(PatternBlock block, @Nullable String file, boolean beyondAscii) {
    int index = 0;
    for (int left = MOST_CANDIDATES; left > 0 && index < block.size(); left--, index++) {
      index = nextWith(beyondAscii ? unseenBeyondAscii : unseen, block, index);
      int traits =
          index == block.size() ? 0 : traitsOf(block.bytes(), block.start(index), block.end(index));
      if ((traits & ~seen & ILL_FORMED) != 0) {
        illFormedFile = file == null ? NO_FILE : file;
      }
      addTraits(traits);
    }
  }

  private void addTraits(int traits) {
    if ((traits & ~seen) != 0) {
      synchronized (this) {
        seen = seen | traits;
        unseen = pairsBeyond(seen);
        unseenBeyondAscii = pairsBeyondAscii(seen);
      }
    }
  }

  /** Keeps the first fault of each cause, whichever thread finds it. */
  private synchronized void add(Cause cause, PatternBlock block, String file, int index) {
    if (!isKnownBefore(cause, block)) {
      String example = index < 0 ? "" : PatternFaults.example(block, index);
      faults.put(cause, new Fault(block.number(), file, example));
    }
  }

  private synchronized boolean isKnownBefore(Cause cause, PatternBlock block) {
    Fault known = faults.get(cause);
    return known != null && known.block() <= block.number();
  }

  private static BytePairs pairsBeyond(int seen) {
    // A group for each high nibble, so that no group holds a character that has been seen.
    int[] sets = new int[8];
    for (int i = 0; i < WATCHED.length(); i++) {
      sets[WATCHED.charAt(i) >> 4] |= (seen & 1 << i) == 0 ? setOf(WATCHED.charAt(i)) : 0;
    }
    BytePairs pairs = new BytePairs();
    for (int set : sets) {
      pairs.add(set, ANY);
    }
    return pairs.add((seen & (UTF_8 | ILL_FORMED)) == 0 ? LEAD | CONTINUATION : 0, ANY);
  }

  private static BytePairs pairsBeyondAscii(int seen) {
    BytePairs pairs = new BytePairs().add((seen & UTF_8) == 0 ? LEAD : 0, CONTINUATION);
    if ((seen & ILL_FORMED) == 0) {
      Utf8Check.addIllFormed(pairs);
    }
    if ((seen & MARKS) == 0) {
      Spellings.addMarks(pairs);
    }
    return pairs;
  }

  private static int traitsOf(byte[] bytes, int from, int to) {
    int traits = 0;
    boolean illFormed = false;
    for (int at = from; at < to; ) {
      int codePoint = Utf8.at(bytes, at, to);
      int watched = codePoint < 0 || codePoint >= 0x80 ? -1 : WATCHED.indexOf(codePoint);
      illFormed |= codePoint == Utf8.INVALID;
      traits |= watched >= 0 ? 1 << watched : 0;
      traits |= (codePoint >= 0x80 ? UTF_8 : 0) | (Spellings.isMark(codePoint) ? MARKS : 0);
      at += Utf8.length(codePoint);
    }
    return illFormed ? (traits & (UTF_8 - 1)) | ILL_FORMED : traits;
  }

  private static Kind kindOf(PatternBlock block) {
    byte[] bytes = block.bytes();
    int from = block.start(0);
    int to = Math.min(block.end(block.size() - 1), from + 4 * SAMPLE_BYTES);
    if (UNUSUAL.find(bytes, from, to) == to) {
      return Kind.TEXT;
    }
    long[] ascii = new long[2];
    int sampled = 0;
    int binary = 0;
    int index = 0;
    for (; index < block.size() && sampled < SAMPLE_BYTES; index++) {
      int start = block.start(index);
      int end = start + Math.min(block.length(index), SAMPLE_BYTES);
      binary += Utf8Check.hasControl(bytes, start, end, 0) ? 1 : 0;
      for (int at = start; at < end; at++) {
        ascii[bytes[at] >> 6 & 1] |= bytes[at] < 0 ? 0 : 1L << bytes[at];
      }
      sampled += end - start + 1;
    }
    int symbols = 0;
    for (int i = 0; i < SYMBOLS.length(); i++) {
      symbols += (int) (ascii[SYMBOLS.charAt(i) >> 6] >>> SYMBOLS.charAt(i) & 1);
    }
    return binary > index / 8 ? Kind.BINARY : symbols >= FEWEST_SYMBOLS ? Kind.SYMBOLS : Kind.TEXT;
  }

  /** The first pattern from {@code low} on that holds one of the pairs, or the block's size. */
  private static int nextWith(BytePairs pairs, PatternBlock block, int low) {
    int at = pairs.find(block.bytes(), block.start(low), block.end(block.size() - 1));
    int first = low;
    for (int last = block.size(); first < last; ) {
      int middle = (first + last) >>> 1;
      if (block.end(middle) > at) {
        last = middle;
      } else {
        first = middle + 1;
      }
    }
    return first;
  }
}
