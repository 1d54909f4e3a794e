package dev.trawl.seq;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.search.Values;
import java.util.Arrays;

/**
 * Cuts each sequence down to a {@link Region} and a margin on either side, so that no matcher or
 * device needs to know of regions. It takes the batches in order.
 */
final class Cropper {
  /** Fills a margin beyond the record. No flank allows it. */
  private static final byte FILLER = 'N';

  private final Region region;
  private final int margin;
  private final ByteList whole = new ByteList();

  // Of the current record: how many letters it has had, the place of the next one to pass on, and
  // its latest letters, if an earlier batch could not yet tell whether they are wanted.
  private long length;
  private long next = Long.MIN_VALUE;
  private final ByteList held = new ByteList();

  Cropper(Region region, int margin) {
    this.region = region;
    this.margin = margin;
  }

  /** Returns the most letters that the region has of any of these records. */
  long crop(ParsedChunk parsed) {
    long longest = 0;
    ByteList text = parsed.text;
    Values values = parsed.table();
    whole.set(text.array(), 0, values.size());
    text.resize(0);
    for (int value = 0, from = 0; value < values.valueCount(); value++) {
      int to = values.valueEnd(value);
      boolean ends = !values.has(value, ParsedChunk.UNFINISHED);
      length += to - from;
      longest = Math.max(longest, region.end(length) - region.start(length));
      values.setOrigin(value, region.start(length) - margin);
      if (ends && held.size() == 0) {
        passOn(whole.array(), to, true, text);
      } else {
        held.add(whole.array(), from, to);
        passOn(held.array(), held.size(), ends, text);
        dropPassed(ends);
      }
      length = ends ? 0 : length;
      next = ends ? Long.MIN_VALUE : next;
      values.setEnd(value, text.size(), 0);
      text.add((byte) '\n');
      from = to + 1;
    }
    values.adopt(text.array());
    return longest;
  }

  /**
   * Adds the letters that are surely wanted. The record's latest one lies just before {@code to}.
   */
  private void passOn(byte[] letters, int to, boolean ends, ByteList text) {
    next = Math.max(next, region.start(length) - margin);
    if (!ends && region.first() < 0) {
      return;
    }
    long end = Math.min(region.end(length) + margin, ends ? Long.MAX_VALUE : length);
    fill(Math.min(end, 0), text);
    long last = Math.min(end, length);
    if (next < last) {
      text.add(letters, (int) (to - (length - next)), (int) (to - (length - last)));
      next = last;
    }
    fill(end, text);
  }

  private void fill(long end, ByteList text) {
    if (next < end) {
      int count = (int) (end - next);
      Arrays.fill(text.reserve(count), text.size(), text.size() + count, FILLER);
      text.resize(text.size() + count);
      next = end;
    }
  }

  private void dropPassed(boolean ends) {
    boolean done = ends || (region.last() > 0 && next - margin >= region.last());
    int kept = done ? 0 : (int) Math.max(0, length - Math.max(0, next));
    held.set(held.array(), held.size() - kept, held.size());
  }
}
