package dev.trawl.seq;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.LongList;
import dev.trawl.spi.FilterScanner;
import dev.trawl.spi.Hits;

/**
 * The windows that pass the filter, for seeds that all have one length. Such a window is a whole
 * seed, so one lookup in the {@link SeedIndex} settles it. That spares the search its rounds, whose
 * automata would be huge: K-mers survive by the hundred thousand and share no prefixes.
 */
final class Candidates implements SeedCursor, Hits {
  private final LongList starts = new LongList();
  private int length;
  private int next;
  private int limit;

  /** Scans a text, and returns how many of its bytes lie in a candidate. */
  long collect(FilterScanner filter, ByteList text) {
    starts.clear();
    next = 0;
    filter.scan(text.array(), 0, text.size(), this);
    starts.sortDistinct();
    long covered = 0;
    for (int i = 0; i < starts.size(); i++) {
      covered += i == 0 ? length : Math.min(length, starts.get(i) - starts.get(i - 1));
    }
    return covered;
  }

  @Override
  public void add(int position, int window) {
    starts.add(position);
    length = window;
  }

  @Override
  public void enter(int from, int to, int ceiling) {
    while (next < starts.size() && starts.get(next) < from) {
      next++;
    }
    limit = Math.min(to, ceiling - length + 1);
  }

  @Override
  public boolean next() {
    boolean found = next < starts.size() && starts.get(next) < limit;
    next += found ? 1 : 0;
    return found;
  }

  @Override
  public int start() {
    return (int) starts.get(next - 1);
  }

  @Override
  public int length() {
    return length;
  }
}
