package dev.trawl.seq;

import dev.trawl.MatchKind;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.seq.index.Ranges;
import dev.trawl.seq.index.Sequences;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Finds the K-mers of the patterns that do not count. Each test looks only at a K-mer's letters,
 * and gives the same for its reverse complement, so all copies of a K-mer are left out together.
 */
public final class LeftOut {
  private final int k;
  private final Settings settings;
  private final Consumer<String> warnings;
  private final Ranges.Builder found = new Ranges.Builder();
  private final List<Targets> exceptions = new ArrayList<>();
  private double leastEntropy;

  /** At first it leaves out nothing. */
  public LeftOut(int k, Settings settings, Consumer<String> warnings) {
    this.k = k;
    this.settings = settings;
    this.warnings = warnings;
  }

  /** Leaves out those that a stored index of the same patterns does. */
  public void addStored(Ranges kmers) {
    found.addAll(kmers);
  }

  /** Leaves out those that these targets match. They must be exact K-mers, on both strands. */
  public void addMatchesOf(Targets targets) {
    exceptions.add(targets);
  }

  /** Leaves out those whose {@link Entropy} is under this. K must be over 3. */
  public void addEntropyUnder(double least) {
    leastEntropy = least;
  }

  /** The offsets at which they start. */
  Ranges in(Sequences patterns) {
    long bases = patterns.offset(patterns.size());
    if (leastEntropy > 0) {
      new Entropy(k, leastEntropy).findLow(patterns, settings.threads(), found);
    }
    for (Targets targets : exceptions) {
      search(patterns, bases, targets);
    }
    exceptions.clear();
    Ranges all = found.build(bases);
    int emptied = 0;
    for (int pattern = 0; all.count() > 0 && pattern < patterns.size(); pattern++) {
      long start = patterns.offset(pattern);
      long end = patterns.offset(pattern + 1) - k + 1;
      emptied += start < end && all.covers(start, end) ? 1 : 0;
    }
    if (emptied > 0) {
      warnings.accept(
          emptied
              + " of "
              + patterns.size()
              + " patterns have only K-mers that --except or --min-entropy leaves out, and cannot match");
    }
    return all;
  }

  /** Searches the patterns as any other records. */
  private void search(Sequences patterns, long bases, Targets targets) {
    Input fasta = Input.of("the patterns", new Content.Streamed(new Fasta(patterns), false));
    Collector collector = new Collector(patterns);
    try (Records records = Records.of(List.of(fasta), false, settings, Failures::raise)) {
      targets
          .searcher(bases, new Searcher.Options(settings, "cpu", -1, warnings, false))
          .search(new SequenceSource(records, bases, targets), collector.sink);
    }
  }

  private final class Collector implements LocateSink.Receiver {
    private final Sequences patterns;
    final LocateSink sink =
        new LocateSink(MatchKind.OVERLAPPING, this, Failures::raise) {
          @Override
          protected void prepare(Matches matches) {
            matches.allowRuns();
          }
        };

    Collector(Sequences patterns) {
      this.patterns = patterns;
    }

    @Override
    public boolean match(long start, long end, Matches match) {
      long offset = patterns.offset((int) sink.place().record() - 1) + start;
      found.add(offset, offset + match.run());
      return true;
    }
  }

  /** The sequences as FASTA. */
  private static final class Fasta extends BulkStream {
    private static final byte[] HEADER = {'>', 'r', '\n'};
    private static final int LINE = 64 * Sizes.KIB;

    private final Sequences sequences;
    private final ByteList line = new ByteList();
    private int taken;
    private int next;
    private long offset;

    Fasta(Sequences sequences) {
      this.sequences = sequences;
    }

    @Override
    public int read(byte[] into, int at, int length) {
      if (taken == line.size() && !nextLine()) {
        return -1;
      }
      int count = Math.min(length, line.size() - taken);
      System.arraycopy(line.array(), taken, into, at, count);
      taken += count;
      return count;
    }

    private boolean nextLine() {
      line.resize(0);
      taken = 0;
      if (offset == sequences.offset(next)) {
        if (next == sequences.size()) {
          return false;
        }
        next++;
        line.add(HEADER, 0, HEADER.length);
      }
      int count = (int) Math.min(LINE, sequences.offset(next) - offset);
      line.add(sequences.letters(offset, count), 0, count);
      line.add((byte) '\n');
      offset += count;
      return true;
    }
  }
}
