package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.SequenceBytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;

/**
 * Finds the places at which a plain FASTA or FASTQ file is cut. Claims come one at a time, so a
 * claim only fixes the range in which its cut lies, and the threads that load the chunks look for
 * it.
 */
final class RecordCuts {
  /** How much is looked at to find a cut, at least. */
  private static final int WINDOW = 2 * Sizes.KIB;

  /** The file's first bytes. */
  final ByteList head;

  /** Its first byte that is not blank, or 0. */
  final byte mark;

  private final Content.Seekable file;
  private Cut latest = new Cut(0, 0);

  /** How much to look at for the next cut, going by the latest that was found. */
  private volatile int window = WINDOW;

  RecordCuts(Content.Seekable file) {
    this.file = file;
    head = read(0, (int) Math.min(WINDOW, file.size()));
    mark = SequenceBytes.mark(head.array(), head.size());
  }

  /**
   * Gives the chunk about {@code bytes} more of the file, and returns whether they are its last.
   */
  boolean claim(Chunk chunk, int bytes) {
    Cut start = latest;
    long limit = Math.min(file.size(), start.limit + bytes);
    boolean last = limit == file.size();
    latest = new Cut(last ? limit : start.limit, limit);
    chunk.place = new Place(start, latest, last);
    return last;
  }

  /**
   * The start of the last line in FASTA, or else 0. In FASTQ it must be a line with '@' that comes
   * before one with '+'. If records have four lines, that is never a line of qualities.
   */
  static int lastStart(ByteList text, byte mark) {
    byte[] bytes = text.array();
    int start = lineStart(bytes, text.size());
    boolean beforePlus = false;
    while (mark == '@' && start > 0 && !(beforePlus && bytes[start] == '@')) {
      beforePlus |= start < text.size() && bytes[start] == '+';
      start = lineStart(bytes, start - 1);
    }
    return start;
  }

  /** Searches forwards in a growing range, since a kernel does that and a read may be long. */
  private static int lineStart(byte[] bytes, int to) {
    int start = 0;
    for (int end = to, reach = 256; start == 0 && end > 0; reach = Math.min(4 * reach, Sizes.MIB)) {
      int from = Math.max(0, end - reach);
      for (int at = Terminators.NEWLINE.find(bytes, from, end); at < end; ) {
        start = at + 1;
        at = Terminators.NEWLINE.find(bytes, start, end);
      }
      end = from;
    }
    return start;
  }

  private ByteList read(long from, int length) {
    ByteList bytes = new ByteList();
    try {
      file.storage().read(file.origin() + from, bytes.reserve(length), 0, length);
      bytes.resize(length);
    } catch (IOException | TrawlException e) {
      // The chunk with these bytes will fail too, after the records before it are delivered.
    }
    return bytes;
  }

  /** A chunk's two cuts. */
  final class Place {
    private final Cut start;
    private final Cut end;
    private final boolean last;

    private Place(Cut start, Cut end, boolean last) {
      this.start = start;
      this.end = end;
      this.last = last;
    }

    /** Finds the cuts, and makes the chunk stand for the bytes between them. */
    void locate(Chunk chunk) {
      long to = end.position();
      long from = start.position();
      chunk.set(file.storage(), file.origin() + from, (int) (to - from), last);
      chunk.startsLine = start.atStart;
      chunk.startsAtGuess &= start.atStart || mark == '>';
    }
  }

  /** It is found once, so that the chunks on its two sides agree whatever happens to the file. */
  private final class Cut {
    private final long floor;
    private final long limit;
    private long position = -1;

    /** Whether it is at what seems a record's start, or in FASTA a line's. */
    private boolean atStart;

    Cut(long floor, long limit) {
      this.floor = floor;
      this.limit = limit;
    }

    synchronized long position() {
      if (position < 0) {
        position = floor == limit ? limit : lookBack();
      }
      return position;
    }

    /** Looks further if FASTQ records are long. */
    private long lookBack() {
      int length = 0;
      int cut;
      do {
        length = (int) Math.min(limit - floor, Math.max(window, 4L * length));
        cut = lastStart(read(limit - length, length), mark);
      } while (cut == 0 && mark == '@' && length < limit - floor);
      atStart = cut > 0;
      window = atStart ? (int) Sizes.clamp(4L * (length - cut), WINDOW, RecordFile.BUFFER) : WINDOW;
      return atStart ? limit - length + cut : limit;
    }
  }
}
