package dev.trawl.seq;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.BamHeader;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.formats.records.SequenceBytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.InputProgress;
import dev.trawl.internal.input.ReadAhead;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a series of files into {@link Chunk}s, without parsing them. A cut is a guess at a place
 * from which parsing can start. A wrong guess costs only time.
 */
final class RecordFile implements AutoCloseable {
  /** What a reader parses at once. It stays in the cache from the read to the parsing. */
  static final int BUFFER = 256 * Sizes.KIB;

  /** Lines are counted back from the end in steps of this size. */
  private static final int WINDOW = 2 * Sizes.KIB;

  private static final int PAUSE_MILLIS = 25;
  static final double COMPRESSED_DENSITY = 2;

  private final Iterator<? extends Input> inputs;
  private final int bufferBytes;
  private final Consumer<TrawlException> unreadable;
  private @Nullable RecordReader reader;

  /** Null unless the file is plain. */
  private @Nullable RecordCuts cuts;

  private InputStream stream = InputStream.nullInputStream();

  /** Reads and decompresses the stream on another thread; null for a plain file. */
  private @Nullable ReadAhead ahead;

  /** Bytes that were read and are in no chunk yet. */
  private ByteList pending = new ByteList();

  private @Nullable Exception failure;
  private @Nullable InputProgress progress;
  private int nextNumber;
  private long linesCut;
  private int pendingLines;

  /** The file's first byte that is not blank, or 0 until it is known. */
  private byte mark;

  /** Whether the latest cut was at what seemed a record's start, or in FASTA a line's. */
  private boolean atStart;

  /** Whether {@link #tellFormat} has seen enough of the open file. */
  private boolean told;

  /** Null unless that has shown it to be BAM. */
  private @Nullable BamCutter bam;

  private boolean streamEnded;
  private boolean exhausted = true;
  private volatile boolean live;

  RecordFile(List<? extends Input> inputs, Settings settings, Consumer<TrawlException> unreadable) {
    this.unreadable = unreadable;
    this.inputs = inputs.iterator();
    this.bufferBytes = Math.min(BUFFER, settings.batchBytes());
  }

  /** Whether the open file, if any, has given its last chunk. */
  boolean isExhausted() {
    return exhausted;
  }

  boolean hasNext() {
    return inputs.hasNext();
  }

  /**
   * Opens the next file if the last is exhausted, and guesses how many bases each of its stored
   * bytes holds. No chunk may be in use.
   */
  double openNext() {
    if (!exhausted || !inputs.hasNext()) {
      return 0;
    }
    open(inputs.next());
    // Half of FASTQ is qualities.
    return cuts == null ? COMPRESSED_DENSITY : mark == '@' ? 0.5 : 1;
  }

  RecordReader newReader(String name) {
    return new RecordReader(name, Chunk.NONE, bufferBytes, true);
  }

  /** The reader that goes through the open file in order. */
  RecordReader reader() {
    return requireNonNull(reader);
  }

  /** That of the open file; null before the first. */
  @Nullable InputProgress progress() {
    return progress;
  }

  boolean isLive() {
    return live;
  }

  /**
   * Gives the chunk about {@code bytes} of single records. Nothing of a plain file is read now.
   *
   * @return false if the file has paused with nothing to give
   */
  boolean cutRecords(Chunk chunk, int bytes) {
    if (cuts != null) {
      chunk.startsAtGuess = true;
      exhausted = cuts.claim(chunk, bytes);
      return true;
    }
    chunk.startsLine = atStart;
    chunk.startsAtGuess = atStart || mark == '>';
    read(bytes);
    int cut = RecordCuts.lastStart(pending, mark);
    // What has arrived before a pause must not wait for more.
    boolean takesAll = cut == 0 || pending.size() < bytes;
    atStart = cut > 0 && (!takesAll || cut == pending.size());
    return cut(chunk, takesAll ? pending.size() : cut);
  }

  /** Looks at the open file's first bytes, and returns false if it pauses before they tell. */
  boolean tellFormat() {
    if (told || exhausted) {
      return true;
    }
    if (cuts == null) {
      read(BamHeader.MAGIC_BYTES);
    }
    ByteList head = cuts == null ? pending : cuts.head;
    if (BamHeader.startsAt(head.array(), 0, head.size())) {
      bam = new BamCutter(reader().name());
    }
    pendingLines = Terminators.NEWLINE.count(pending.array(), 0, pending.size());
    told =
        bam != null
            || cuts != null
            || streamEnded
            || !BamHeader.mayStartAt(head.array(), 0, head.size());
    return told;
  }

  boolean isBam() {
    return bam != null;
  }

  /**
   * Gives the chunk about {@code bytes} of whole templates, or one that is longer.
   *
   * @return false if the file has paused with nothing to give
   */
  boolean cutBam(Chunk chunk, int bytes) {
    for (int wanted = bytes; ; wanted = pending.size() + bytes) {
      read(wanted);
      BamCutter.Cut cut = requireNonNull(bam).cut(pending, streamEnded && failure == null);
      if (cut.damage() != null) {
        failure = cut.damage();
        streamEnded = true;
      }
      if (failure != null) {
        pending.resize(cut.length());
      }
      if (cut.length() > 0 || streamEnded || pending.size() < wanted) {
        chunk.bam = cut;
        return cut(chunk, cut.length());
      }
    }
  }

  /** Reads until {@code bytes} are pending, and returns how many lines the file has had. */
  long readLines(int bytes) {
    int counted = pending.size();
    read(bytes);
    pendingLines += Terminators.NEWLINE.count(pending.array(), counted, pending.size());
    return linesCut + pendingLines;
  }

  long linesCut() {
    return linesCut;
  }

  /** Gives the chunk the pending bytes up to the end of the file's line of this number. */
  void cutAfterLine(Chunk chunk, long line) {
    byte[] bytes = pending.array();
    int excess = (int) (linesCut + pendingLines - line);
    pendingLines = excess;
    linesCut = line;
    int end = pending.size();
    for (int inWindow; end > WINDOW; end -= WINDOW, excess -= inWindow) {
      inWindow = Terminators.NEWLINE.count(bytes, end - WINDOW, end);
      if (inWindow > excess) {
        break;
      }
    }
    for (end = Terminators.NEWLINE.lineStart(bytes, 0, end); excess > 0; excess--) {
      end = Terminators.NEWLINE.lineStart(bytes, 0, end - 1);
    }
    cut(chunk, end);
  }

  /** Gives the chunk all that has arrived, up to {@code bytes}, and returns false for nothing. */
  boolean cutAnywhere(Chunk chunk, int bytes) {
    linesCut = readLines(bytes);
    pendingLines = 0;
    return cut(chunk, pending.size());
  }

  @Override
  public void close() {
    Failures.closeQuietly(ahead != null ? ahead : stream);
  }

  /** Numbers its inputs on from those that {@code earlier} has opened. */
  void follow(RecordFile earlier) {
    nextNumber = earlier.nextNumber;
  }

  private void open(Input input) {
    close();
    progress = new InputProgress(input, nextNumber++);
    Content content;
    try {
      content = input.open();
    } catch (IOException e) {
      unreadable.accept(Failures.of(input.name(), e));
      content = Content.of(ByteBuffer.allocate(0));
    }
    live = content instanceof Content.Streamed streamed && streamed.live();
    cuts = content instanceof Content.Seekable file ? new RecordCuts(file) : null;
    stream = content.stream();
    ahead = cuts == null ? ReadAhead.of(stream) : null;
    reader = newReader(input.name());
    failure = null;
    linesCut = 0;
    mark = cuts == null ? 0 : cuts.mark;
    atStart = false;
    streamEnded = false;
    told = false;
    bam = null;
    exhausted = false;
  }

  /** Reads until {@code bytes} are pending, or the stream ends or fails, or a live one pauses. */
  private void read(int bytes) {
    for (int count = 1; (count > 0 || !live) && !streamEnded && pending.size() < bytes; ) {
      int wanted = Math.min(BUFFER, bytes - pending.size());
      byte[] into = pending.reserve(wanted);
      try {
        count =
            ahead == null
                ? stream.read(into, pending.size(), wanted)
                : ahead.read(into, pending.size(), wanted, PAUSE_MILLIS);
      } catch (IOException | TrawlException e) {
        failure = e;
        count = -1;
      }
      streamEnded = count < 0;
      pending.resize(pending.size() + Math.max(0, count));
    }
    mark = mark != 0 ? mark : SequenceBytes.mark(pending.array(), pending.size());
  }

  private boolean cut(Chunk chunk, int length) {
    exhausted = streamEnded && length == pending.size();
    pending = chunk.take(pending, length, exhausted, failure);
    return length > 0 || exhausted;
  }
}
