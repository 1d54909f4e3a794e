package dev.trawl.internal.automaton;

import dev.trawl.Engine;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.AutomatonScanner;
import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.Marks;
import dev.trawl.spi.Session;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Stands in for an automaton that exceeds a device's largest allocation. Each part has some of the
 * patterns and reads all of the text, and the longest pattern at each position is kept.
 */
final class SplitAutomaton implements AutomatonScanner {
  /** The marks of this much text are held at once. */
  private static final int STEP = Sizes.MIB;

  private final PatternSet patterns;
  private final List<Part> parts = new ArrayList<>();

  /** {@code indexes} turns the part's results into those of the whole. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Part(AutomatonScanner scanner, int[] indexes) {}

  SplitAutomaton(PatternSet patterns, Engine engine, Session session) {
    this.patterns = patterns;
    load(patterns.distinct(), engine, session);
  }

  /** Whether the session can take each of the tables' arrays. */
  static boolean fits(AutomatonTables tables, Session session) {
    int longest;
    if (tables instanceof DfaTables dfa) {
      longest =
          Math.max(dfa.rows().length, Math.max(dfa.firstChild().length, dfa.stateOf().length));
    } else {
      BfsmTables bfsm = (BfsmTables) tables;
      longest = Math.max(bfsm.targets().length, bfsm.results().length);
    }
    return (long) Integer.BYTES * longest <= session.largestArrayBytes();
  }

  /** Halves the patterns until they fit. The session refuses a single one that does not. */
  private void load(int[] indexes, Engine engine, Session session) {
    PatternSet some = new PatternSet(MatchRules.EXACT);
    for (int index : indexes) {
      some.add(patterns.bytes(), patterns.start(index), patterns.length(index), index);
    }
    // Dense rows take four times the text's size, so this gives them half of an allocation.
    Workload text = Workload.unsampled(session.largestArrayBytes() / 8);
    Settings settings = Settings.defaults().without(Optimization.CHARACTER_TRIE);
    AutomatonTables tables =
        Objects.requireNonNull(
            Automaton.build(some, engine, text, Long.MAX_VALUE, settings).tables());
    if (indexes.length == 1 || fits(tables, session)) {
      parts.add(new Part(session.load(tables), indexes));
    } else {
      load(Arrays.copyOfRange(indexes, 0, indexes.length / 2), engine, session);
      load(Arrays.copyOfRange(indexes, indexes.length / 2, indexes.length), engine, session);
    }
  }

  @Override
  public void scan(byte[] text, int from, int to, int limit, Marks marks) {
    for (long start = from; start < to; start += STEP) {
      LongList found = new LongList();
      for (Part part : parts) {
        part.scanner()
            .scan(
                text,
                (int) start,
                (int) Math.min(to, start + STEP),
                limit,
                (position, result) -> found.add((long) position << 32 | part.indexes()[result]));
      }
      found.sortDistinct();
      giveLongest(found, marks);
    }
  }

  private void giveLongest(LongList found, Marks marks) {
    for (int i = 0; i < found.size(); ) {
      int position = (int) (found.get(i) >>> 32);
      int longest = (int) found.get(i);
      for (i++; i < found.size() && found.get(i) >>> 32 == position; i++) {
        int other = (int) found.get(i);
        longest = patterns.length(other) > patterns.length(longest) ? other : longest;
      }
      marks.add(position, longest);
    }
  }
}
