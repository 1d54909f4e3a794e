package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.SequenceBytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.search.MatchBuffer;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.search.Verifier;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.Terminators;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The IDs of the records to select. The core searches for them as whole lines, in a text that has
 * each record's ID in place of its sequence.
 *
 * <p>Aligners drop a read's ending "/1" or "/2", and some add it. So a record's first line is its
 * own ID, and further lines spell it with each other ending that the list has. Those select a pair,
 * which has one name for both mates. A single record matches only by its own ID.
 */
public final class IdList implements Verifier, AutoCloseable {
  /** An ending is its digit, or 0 for none. */
  private static final int ENDINGS = 3;

  private final PatternList patterns;

  /** Has a bit for each ending that occurs in the list. */
  private final int endings;

  private final boolean looksLikeTable;

  /** Has a bit for each line of the list whose ID has selected a record. */
  private final AtomicLongArray met;

  private volatile boolean anyMatched;
  private volatile boolean anyNearlyMatched;

  IdList(PatternList patterns, int endings, boolean looksLikeTable) {
    this.patterns = patterns;
    this.endings = endings;
    this.met = new AtomicLongArray((int) (patterns.count() / Long.SIZE) + 2);
    this.looksLikeTable = looksLikeTable;
  }

  public Searcher searcher(Searcher.Options options) {
    return new Searcher(patterns, new Offer(List.of(), this, 0), options);
  }

  /** After a search in which no record matched, the likely cause, if one is known. */
  public @Nullable String warning() {
    if (anyMatched) {
      return null;
    }
    if (anyNearlyMatched) {
      return "no ID matched, but some differ from those of the list only by an ending /1 or /2;"
          + " write the list as the records have it, or give both mates";
    }
    return looksLikeTable
        ? "no ID matched, and the list looks like a table; name its column with --pattern-field"
        : null;
  }

  /** After a search, how many different IDs of the list no record had, in words; null for none. */
  public @Nullable String unmet(Settings settings) {
    long lines = 0;
    for (int i = 0; i < met.length(); i++) {
      lines += Long.bitCount(met.get(i));
    }
    if (lines == patterns.count()) {
      return null;
    }
    long[] count = {0};
    String[] first = {""};
    patterns.forEachDistinct(
        settings,
        line -> !wasMet(line),
        (id, line) -> first[0] = count[0]++ == 0 ? new String(id, UTF_8) : first[0]);
    if (count[0] == 0) {
      return null;
    }
    return count[0] == 1
        ? "1 listed ID was not found: " + first[0]
        : count[0] + " listed IDs were not found, such as " + first[0];
  }

  private boolean wasMet(int line) {
    return (met.get(line / Long.SIZE) & 1L << line) != 0;
  }

  @Override
  public void close() {
    patterns.close();
  }

  static int endingOf(byte[] id, int from, int to) {
    int digit = to - from > 2 && id[to - 2] == '/' ? id[to - 1] - '0' : 0;
    return digit > 0 && digit < ENDINGS ? digit : 0;
  }

  /** As {@link #spell}, for the first word of a header. */
  void spellHeader(ByteList header, ByteList text) {
    int start = SequenceBytes.wordStart(header.array(), 0, header.size());
    spell(header.array(), start, SequenceBytes.wordEnd(header.array(), start, header.size()), text);
  }

  /** Adds the lines that stand for an ID, without a last line feed. */
  void spell(byte[] id, int from, int to, ByteList text) {
    int own = endingOf(id, from, to);
    if ((endings & 1 << own) != 0) {
      text.add(id, from, to);
    }
    for (int others = endings & ~(1 << own); others != 0; others &= others - 1) {
      int ending = Integer.numberOfTrailingZeros(others);
      text.add((byte) '\n');
      text.add(id, from, own == 0 ? to : to - 2);
      if (ending > 0) {
        text.add((byte) '/');
        text.add((byte) ('0' + ending));
      }
    }
  }

  /** A match starts where its seed does. */
  @Override
  public int reach() {
    return 0;
  }

  @Override
  public void verify(MatchBuffer text, int start, int seedId, Receiver matches) {
    int value = text.valueAt(start);
    boolean isOwnId = start == text.from() || text.valueAt(start - 1) != value;
    if (isOwnId || text.values().has(value, ParsedChunk.ID_OF_MATE)) {
      matches.match(start, seedId);
      if (!wasMet(seedId)) {
        met.accumulateAndGet(seedId / Long.SIZE, 1L << seedId, (bits, bit) -> bits | bit);
      }
      if (!anyMatched) {
        anyMatched = true;
      }
    } else if (!anyNearlyMatched) {
      anyNearlyMatched = true;
    }
  }

  @Override
  public int end(MatchBuffer text, int start, int id) {
    return Terminators.NEWLINE.next(text.bytes(), start, text.to());
  }
}
