package dev.trawl.internal.backend;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.lookup.PatternTableScanner;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.Goal;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.MatchingLines;
import dev.trawl.spi.PatternTable;
import dev.trawl.spi.Scan;
import dev.trawl.spi.Session;
import java.util.Arrays;
import java.util.BitSet;

/** Compares a device's lookups in a text with the CPU's, for each goal. */
public final class LookupCheck {

  private static final Terminators ENDS = Terminators.NEWLINE_OR_NUL;

  private final PatternTable table;
  private final MatchRules rules;
  private final byte[] text;
  private final int length;

  /** Each position above its value, sorted and distinct. */
  private long[] pairs = {};

  /** The start of each line that was selected, or that has an allowed match among the pairs. */
  private final BitSet lines = new BitSet();

  private LookupCheck(PatternTable table, SelfTestData data) {
    this.table = table;
    this.text = data.text();
    this.length = data.length();
    this.rules =
        new MatchRules(
            false,
            MatchRules.Boundary.of(
                table.candidates() instanceof PatternTable.Words,
                table.candidates() instanceof PatternTable.Lines),
            false);
  }

  /** Whether a device finds what the CPU does, with one of the data's tables. */
  public static boolean passes(
      Session session, LoadedTable loaded, PatternTable table, SelfTestData data) {
    Session cpu = new CpuSession(Settings.defaults());
    LookupCheck expected = new LookupCheck(table, data);
    LookupCheck listed = new LookupCheck(table, data);
    LookupCheck selected = new LookupCheck(table, data);
    return expected.scan(cpu, requireNonNull(cpu.load(table)), Goal.POSITIONS)
        && listed.scan(session, loaded, Goal.POSITIONS)
        && Arrays.equals(listed.pairs, expected.pairs)
        && selected.scan(session, loaded, Goal.LINES)
        && selected.lines.equals(expected.lines);
  }

  private boolean scan(Session session, LoadedTable loaded, Goal goal) {
    try (DeviceText buffer = BlockingScan.newText(session, length)) {
      buffer.bytes().put(0, text, 0, length);
      buffer.send(length, ENDS.usual(), ENDS.other());
      Scan scan = loaded.start(buffer, goal);
      if (!scan.await()) {
        return false;
      }
      LongList found = new LongList();
      scan.read(0, length, false, (at, value) -> found.add(note(at, value)));
      pairs = Arrays.stream(found.toArray()).sorted().distinct().toArray();
      MatchingLines matching = scan.lines();
      if (matching != null) {
        matching.read(0, length, lines::set);
      }
      return true;
    }
  }

  /** Notes the line of a match, and returns the pair. A device's value may be anything. */
  private long note(int at, int value) {
    if (value == PatternTable.CROWDED) {
      PatternTableScanner.findCrowded(table, text, length, at, this::note);
    } else if (value > PatternTable.CROWDED
        && value < table.entries().length - DeviceText.PADDING) {
      int size = PatternTableScanner.length(table, value);
      if (size >= 0
          && size <= length - at
          && rules.allowsStart(text, 0, at, ENDS)
          && rules.allowsEnd(text, at + size, length, ENDS)) {
        lines.set(ENDS.lineStart(text, 0, at));
      }
    }
    return (long) at << 32 | Integer.toUnsignedLong(value);
  }
}
