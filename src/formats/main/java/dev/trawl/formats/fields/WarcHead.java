package dev.trawl.formats.fields;

import dev.trawl.internal.base.Sizes;

/** The headers of a WARC record, and where its block and the record end. */
public final class WarcHead {
  static final int LONGEST = Sizes.MIB;
  private static final int MOST_DIGITS = 18;

  final HeaderLines headers;

  /** The position after the block, which may lie beyond the text; -1 without a valid length. */
  final long blockEnd;

  private final byte[] text;
  private final int to;

  /** Reads what {@code text[from, to)}, which is followed by padding, has of a record. */
  public WarcHead(byte[] text, int from, int to) {
    this.text = text;
    this.to = to;
    headers = new HeaderLines(text, from, from + Math.min(to - from, LONGEST));
    String digits = headers.end() < 0 ? "" : headers.values("Content-Length");
    boolean valid =
        !digits.isEmpty() && digits.length() <= MOST_DIGITS && FieldNames.number(digits) >= 0;
    blockEnd = valid ? headers.end() + Long.parseLong(digits) : -1;
  }

  /** The position after the two line ends that follow the block, or -1 if they are not there. */
  public int recordEnd() {
    int at = blockEnd < 0 || blockEnd >= to ? -1 : (int) blockEnd;
    for (int line = 0; line < 2 && at >= 0; line++) {
      at += at < to && text[at] == '\r' ? 1 : 0;
      at = at < to && text[at] == '\n' ? at + 1 : -1;
    }
    return at;
  }
}
