package dev.trawl.internal.search;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.backend.Submission;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.kernel.Shapes;
import dev.trawl.internal.lookup.LoadedLookup;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.lookup.LookupCursor;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Hits;
import dev.trawl.spi.MatchingLines;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks each candidate up in a table of the patterns, and compares it there and then. */
public final class LookupMatcher implements Matcher {
  private final HitFinder finder;
  private final LoadedLookup loaded;

  /** Null if a device gets only the filter, or nothing. */
  private final @Nullable LookupOffer offer;

  LookupMatcher(
      HitFinder finder,
      Lookup lookup,
      @Nullable LookupOffer offer,
      int stepBytes,
      LoadedLookup.Observer observer) {
    this.finder = finder;
    this.offer = offer;
    this.loaded = new LoadedLookup(lookup, finder.scanner(), stepBytes, observer);
  }

  public Lookup lookup() {
    return loaded.lookup();
  }

  @Override
  public String name() {
    return finder.filter() == null ? "lookup" : "filter";
  }

  @Override
  public @Nullable String secondPart() {
    return finder.filter() == null ? null : "lookup";
  }

  @Override
  public double cost() {
    return finder.cost();
  }

  @Override
  public long footprint() {
    return finder.footprint() + lookup().footprint();
  }

  @Override
  public Engine engine() {
    return Engine.LOOKUP;
  }

  @Override
  public @Nullable Loadable tables() {
    return offer != null ? offer : finder.tables();
  }

  @Override
  public boolean offersSecondPart() {
    return offer != null;
  }

  @Override
  public boolean filters() {
    return true;
  }

  @Override
  public MatchCursor open(
      MatchBuffer buffer, @Nullable MatchCursor spare, List<Submission.BatchScan> scans) {
    MatchCursor last = spare instanceof SelectedLines lines ? lines.rest : spare;
    Cursor cursor = last instanceof Cursor own ? own : new Cursor(buffer);
    if (scans.isEmpty()) {
      cursor.reset(loaded);
    } else if (offer == null) {
      cursor.reset(
          new LoadedLookup(lookup(), finder.reading(scans), loaded.stepBytes(), loaded.observer()));
    } else {
      Submission.BatchScan scan = scans.get(0);
      cursor.reset(loaded);
      cursor.occurrences.readFrom(new Unsettled(scan));
      if (scan.lines() != null) {
        boolean withinLines = buffer.withinLines || !lookup().maySpanLines(buffer.terminators);
        return new SelectedLines(buffer, scan, cursor, withinLines);
      }
    }
    return cursor;
  }

  @Override
  public Matcher forShortText() {
    Filter filter = finder.filter();
    HitFinder inJava =
        filter == null || filter.shape().keysWholeLines()
            ? HitFinder.ofBoundaries(finder.compiled(), Terminators.NEWLINE, 0)
            : finder.withGatesInJava();
    return new LookupMatcher(inJava, lookup(), null, loaded.stepBytes(), loaded.observer());
  }

  @Override
  public String explain() {
    String candidates =
        finder.filter() != null
            ? "the filter's hits"
            : finder.compiled().find(Shapes.class) != null ? "whole words" : "whole lines";
    Automaton crowded = lookup().crowded();
    return finder.explain()
        + PlanText.line(
            "lookup     of %s, in a table of %s%s; %,d patterns with crowded keys go to a dfa",
            candidates,
            Sizes.describe(lookup().footprint()),
            lookup().isMapped() ? " that points into the list's file" : "",
            crowded == null ? 0 : crowded.patterns().size());
  }

  /**
   * Leaves out what lies in a line that the device has selected. Lambdas would take milliseconds to
   * link, as the class archive is made without a device.
   */
  private record Unsettled(Submission.BatchScan scan) implements LookupCursor.DeviceScan {
    @Override
    public boolean read(int from, int to, Hits found) {
      MatchingLines lines = scan.lines();
      return scan.read(from, to, false, lines == null ? found : new OutsideLines(lines, found));
    }
  }

  private record OutsideLines(MatchingLines lines, Hits found) implements Hits {
    @Override
    public void add(int position, int value) {
      if (!lines.include(position)) {
        found.add(position, value);
      }
    }
  }

  /** A reference is an entry, or the complement of a pattern of the crowded keys' automaton. */
  private static final class Cursor extends MatchCursor {
    private static final byte[] NO_TEXT = {};

    private final LookupCursor occurrences;

    /** Whether a pattern must be checked for a terminator. */
    private boolean checksLines;

    Cursor(MatchBuffer buffer) {
      super(buffer);
      occurrences = new LookupCursor(buffer.search.settings().waitingOccurrences());
    }

    void reset(LoadedLookup loaded) {
      checksLines = buffer.withinLines && loaded.lookup().maySpanLines(buffer.terminators);
      occurrences.reset(loaded, buffer.bytes(), buffer.from(), buffer.to());
    }

    @Override
    protected int seek(int from, int to) {
      return occurrences.seek(from, to);
    }

    @Override
    protected void collect(int start) {
      for (int i = occurrences.countHere() - 1; i >= 0; i--) {
        int entry = occurrences.found(i);
        int end = start + occurrences.length(i);
        if (entry < 0) {
          buffer.addChain(crowded(), ~entry, start, -1);
        } else if (checksLines) {
          buffer.add(entry, start, end);
        } else if (end <= buffer.ceiling && buffer.mayEndAt(end)) {
          buffer.addAllowed(entry, start, end - start);
        }
      }
    }

    @Override
    protected int id(int reference) {
      return reference < 0
          ? crowded().patterns().id(~reference)
          : occurrences.lookup().id(reference);
    }

    @Override
    protected byte[] pattern(int reference, int start, int length) {
      return reference < 0 || buffer.rules.ignoreCase()
          ? occurrences.lookup().writtenById(id(reference))
          : Arrays.copyOfRange(buffer.bytes(), start, start + length);
    }

    @Override
    protected boolean countsLines() {
      return (buffer.rules.boundary() == MatchRules.Boundary.LINE
              || (buffer.withinLines && !buffer.rules.collapsesGaps()))
          && !checksLines
          && (occurrences.lookup().crowded() == null
              || buffer.rules.boundary() == MatchRules.Boundary.NONE);
    }

    @Override
    protected long countLines(int from, int to) {
      return occurrences.countLines(from, to, buffer.rules, buffer.terminators);
    }

    @Override
    protected boolean seeksExactly() {
      return true;
    }

    @Override
    protected void release() {
      occurrences.reset(null, NO_TEXT, 0, 0);
    }

    private Automaton crowded() {
      return requireNonNull(occurrences.lookup().crowded());
    }
  }
}
