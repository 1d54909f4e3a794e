package dev.trawl.formats.fields;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.JoinedText;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Divides an input into the parts that have a layout of their own: the members of an archive, and
 * the tables of a log. For one thread at a time.
 */
public final class Sections {
  private final RecordQuery query;
  private final JoinedText members;

  /** That of the current section, or null if the next lines start one. */
  private @Nullable RecordLayout layout;

  /** Where in the input the current section starts. */
  private long start;

  /**
   * The lines {@code [from, to)} of a text, which hold records of one layout.
   *
   * @param preamble what precedes them, if they start a section
   * @param last whether no record can go on beyond them
   */
  public record Part(
      RecordLayout layout, @Nullable Preamble preamble, int from, int to, boolean last) {}

  public Sections(RecordQuery query, JoinedText members) {
    this.query = query;
    this.members = members;
  }

  /**
   * The first part of the input's next lines, or null if more are needed to tell its layout.
   *
   * @param offset where index 0 of the text would be in the input
   * @param last whether the input ends with these lines
   */
  public @Nullable Part next(byte[] text, int from, int to, long offset, boolean last)
      throws IOException {
    if (members.memberAfter(start) <= offset + from) {
      layout = null;
    }
    long member = members.memberAfter(offset + from);
    int end = (int) (Math.min(member, offset + to) - offset);
    boolean complete = last || member <= offset + to;
    if (layout != null) {
      return new Part(layout, null, from, end, complete);
    }
    Preamble preamble = Preamble.detect(query, text, from, end, complete);
    if (preamble == null) {
      return null;
    }
    layout = preamble.layout();
    start = offset + from;
    return new Part(layout, preamble, Math.min(preamble.end(), end), end, complete);
  }

  /** Notes how the scan of a part ended. Returns whether it met the header of another section. */
  public boolean endsAt(RecordScanner scanner) {
    layout = scanner.layoutAfter(requireNonNull(layout));
    return scanner.metHeader();
  }

  /** The layout of the next text, or null if another section starts before the offset. */
  @Nullable RecordLayout layoutUpTo(long offset) {
    return members.memberAfter(start) >= offset ? layout : null;
  }

  /** The error for a section that cannot be read, which follows so many lines of its input. */
  public static IOException unreadable(IOException cause, long linesBefore) {
    return linesBefore == 0
        ? cause
        : new IOException(
            "in the member that starts on line " + (linesBefore + 1) + ": " + cause.getMessage(),
            cause);
  }
}
