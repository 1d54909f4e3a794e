package dev.trawl.internal.sink;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.search.Matches;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Copies a text with a substitute for each match. The text may come in parts, and a match may begin
 * in one and end in another.
 */
public final class Splicer {
  private final Substitute substitute;
  private final boolean joins;
  private final OutputStream out;

  /** The current part, in which index 0 has the offset {@link #origin}. */
  private byte[] text = {};

  private long origin;

  /** The text before this offset has been written or held. */
  private long position;

  // The latest match, until it is written.
  private boolean open;
  private long openStart;
  private long openEnd;
  private int openId;

  /** What earlier parts had of it. */
  private ByteArrayOutputStream held = new ByteArrayOutputStream();

  private long count;

  /** If it {@code joins}, matches that overlap are one, with the leftmost-longest one's ID. */
  public Splicer(Substitute substitute, boolean joins, OutputStream out) {
    this.substitute = substitute;
    this.joins = joins;
    this.out = out;
  }

  /** Goes on at this index of an array, which has this offset in the text. */
  public void enter(byte[] part, int index, long offset) {
    text = part;
    origin = offset - index;
    position = offset;
  }

  /** Takes matches by rising start, and passes over one that overlaps the one before. */
  public void match(long start, long end, int id) throws IOException {
    if (open && start < openEnd) {
      if (joins && end > openEnd) {
        openEnd = end;
        openId = start == openStart ? id : openId;
      }
      return;
    }
    advance(start);
    open = true;
    openStart = start;
    openEnd = end;
    openId = id;
    count++;
  }

  /** Moves a cursor to the next match that may count, from one that this has been given. */
  boolean next(Matches matches, long end) {
    if (!joins && end == openEnd) {
      matches.skipTo(matches.end());
    }
    return matches.next();
  }

  /** Takes the text before an offset, in which no further match starts. */
  public void advance(long offset) throws IOException {
    if (open && openEnd > offset) {
      hold(offset);
      return;
    }
    if (open && held.size() == 0) {
      substitute.write(text, index(position), index(openEnd), openId, out);
      position = openEnd;
    } else if (open) {
      hold(openEnd);
      byte[] match = held.toByteArray();
      held = new ByteArrayOutputStream();
      substitute.write(match, 0, match.length, openId, out);
    }
    open = false;
    out.write(text, index(position), (int) (offset - position));
    position = offset;
  }

  /** How many matches it has taken. */
  public long count() {
    return count;
  }

  /** Whether a match goes on beyond the text that it has taken. */
  boolean isOpen() {
    return open;
  }

  /** Goes on from where another has stopped, which began where this one stands. */
  void continueAfter(Splicer later) {
    open = later.open;
    openEnd = later.openEnd;
    openId = later.openId;
    held = later.held;
    count += later.count;
  }

  private void hold(long offset) {
    if (substitute.readsMatch()) {
      if (held.size() + (offset - position) > Sizes.GIB) {
        throw new TrawlException(
            "the match at byte "
                + (position - held.size())
                + " is over 1 GiB, too long to replace");
      }
      held.write(text, index(position), (int) (offset - position));
    }
    position = offset;
  }

  private int index(long offset) {
    return (int) (offset - origin);
  }
}
