package dev.trawl.internal.pattern;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.kernel.MappedList;
import dev.trawl.internal.text.Terminators;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects patterns from files, pipes and memory into a source that can be read again. A file that
 * does not fit its share of the heap is reread, and the rest of a stream goes to a temporary one.
 */
public final class PatternSpool implements PatternSource, AutoCloseable {
  /** Room for the longest pattern in hex, with a space after each byte. */
  private static final int LONGEST_LINE = 3 * Patterns.LONGEST + 2;

  private final long heapBytes;
  private final int blockBytes;
  private final Spool spool;
  private final List<Extent> extents = new ArrayList<>();
  private final List<Storage> files = new ArrayList<>();
  private final NumberedBlock singles = new NumberedBlock();

  /** Where a block is stored, and the number of its file's first block. */
  private record Extent(
      String name,
      int firstOfFile,
      Syntax syntax,
      Storage storage,
      long position,
      int length,
      int checksum) {}

  public PatternSpool(long heapBytes, int blockBytes) {
    this.heapBytes = heapBytes;
    this.blockBytes = blockBytes;
    this.spool = new Spool(heapBytes);
  }

  /** Adds one pattern of any bytes. */
  public void add(byte[] pattern, int start, int length) {
    if (length > Patterns.LONGEST) {
      throw new TrawlException(LineSyntax.TOO_LONG);
    }
    singles.add(pattern, start, length);
    if (singles.size() >= blockBytes) {
      finish();
    }
  }

  /** Adds one block in any syntax. */
  public void addBlock(String name, byte[] bytes, int length, Syntax syntax) {
    finish();
    spoolBlock(name, extents.size(), syntax, bytes, length);
  }

  /** Takes what a block holds, if anything, and leaves it empty. */
  void addEntries(String name, NumberedBlock entries, boolean fromFile) {
    if (entries.size() > 0) {
      byte[] block = entries.take();
      addBlock(name, block, block.length, new Syntax.Numbered(fromFile));
    }
  }

  /** Adds the lines of a stream, which is read to its end. */
  public void addLines(String name, InputStream lines, LineSyntax syntax) throws IOException {
    addLines(name, lines, syntax, null, 0, 0);
  }

  /**
   * Adds the lines of a stream whose bytes are also the {@code size} in {@code file} from {@code
   * origin} on. The spool keeps the file open until it is closed itself.
   */
  public void addLines(
      String name,
      InputStream lines,
      LineSyntax syntax,
      @Nullable Storage file,
      long origin,
      long size)
      throws IOException {
    finish();
    if (file != null) {
      files.add(file);
    }
    // A file that does not fit is not held in part: that would take memory, and the rest would
    // still need the checks for changes.
    boolean rereads = spool.size() + size > heapBytes;
    int usualBytes = blockBytesFor(size);
    int first = extents.size();
    LineSyntax found = syntax;
    byte[] buffer = new byte[0];
    int length = 0;
    long position = origin;
    for (boolean ended = false; !ended; ) {
      Failures.stopIfInterrupted();
      int wanted = Math.max(usualBytes, 2 * length);
      buffer = Bytes.withRoom(buffer, wanted);
      length += lines.readNBytes(buffer, length, wanted - length);
      ended = length < wanted;
      if (position == origin
          && (ended || length > LONGEST_LINE)
          && endsLinesWithCr(syntax, buffer, length)) {
        found = new LineSyntax(Terminators.CARRIAGE_RETURN, true, syntax.hex());
      }
      if (found.terminators() != syntax.terminators()
          && Terminators.NEWLINE.next(buffer, 0, length) < length) {
        throw new TrawlException(name + ": lines end with CR at first and LF later; use one kind");
      }
      int cut = ended ? length : found.terminators().lineStart(buffer, 0, length);
      if (cut == 0 && length > LONGEST_LINE) {
        throw malformed(name, first, extents.size(), 0, LineSyntax.TOO_LONG);
      }
      if (cut == 0) {
        continue;
      }
      if (file != null && rereads) {
        extents.add(
            new Extent(name, first, found, file, position, cut, Bytes.checksum(buffer, 0, cut)));
      } else {
        spoolBlock(name, first, found, buffer, cut);
      }
      System.arraycopy(buffer, cut, buffer, 0, length - cut);
      length -= cut;
      position += cut;
    }
  }

  /**
   * A large file gets blocks of up to four times the usual size, as the code that runs once for
   * each block is slow in a new JVM. They stay many enough to be shared among the threads.
   */
  private int blockBytesFor(long fileBytes) {
    return (int)
        Sizes.clamp(Math.min(fileBytes / 128, heapBytes / 32), blockBytes, 4L * blockBytes);
  }

  /** Writes out the patterns that were added one by one. Call it before reading. */
  public PatternSpool finish() {
    addEntries("patterns", singles, false);
    return this;
  }

  @Override
  public int blocks() {
    return extents.size();
  }

  @Override
  public @Nullable String fileName(int block) {
    Extent extent = extents.get(block);
    // Patterns that are given one by one, or as arguments, are not parsed leniently.
    boolean fromFile =
        (extent.syntax() instanceof LineSyntax lines && lines.lenient())
            || (extent.syntax() instanceof Syntax.Numbered entries && entries.fromFile());
    return fromFile ? extent.name() : null;
  }

  @Override
  public @Nullable ListFile mapFile() {
    if (extents.isEmpty()) {
      return null;
    }
    Extent last = extents.get(extents.size() - 1);
    if (last.firstOfFile() != 0 || !(last.syntax() instanceof LineSyntax lines) || lines.hex()) {
      return null;
    }
    MappedList mapped;
    try {
      mapped = last.storage().mapped();
    } catch (IOException e) {
      throw Failures.of(last.name(), e);
    }
    if (mapped == null) {
      return null;
    }
    if (last.position() + last.length() > mapped.bytes().capacity()) {
      throw changed(last);
    }
    int[] positions = new int[extents.size()];
    for (int block = 0; block < extents.size(); block++) {
      positions[block] = (int) extents.get(block).position();
    }
    return new ListFile(this, mapped, positions);
  }

  @Override
  public void read(int block, PatternBlock into) {
    Extent extent = extents.get(block);
    byte[] bytes = into.buffer(extent.length());
    boolean spooled = extent.storage() instanceof Spool;
    try {
      extent.storage().read(extent.position(), bytes, 0, extent.length());
    } catch (IOException e) {
      throw spooled ? Spool.failure(e) : Failures.of(extent.name(), e);
    }
    if (!spooled && Bytes.checksum(bytes, 0, extent.length()) != extent.checksum()) {
      throw changed(extent);
    }
    try {
      extent.syntax().parse(into, extent.length());
    } catch (Syntax.Malformed e) {
      throw malformed(extent.name(), extent.firstOfFile(), block, into.lineCount(), e.getMessage());
    }
  }

  @Override
  public void release() {
    close();
  }

  @Override
  public void close() {
    spool.close();
    try {
      for (Storage file : files) {
        file.close();
      }
    } catch (IOException e) {
      throw Failures.of("pattern file", e);
    }
  }

  private void spoolBlock(String name, int first, Syntax syntax, byte[] bytes, int length) {
    extents.add(new Extent(name, first, syntax, spool, spool.append(bytes, 0, length), length, 0));
  }

  /** The error for a bad line. Its number is found by rereading the file's earlier blocks. */
  private TrawlException malformed(
      String name, int firstBlock, int block, int linesBefore, @Nullable String cause) {
    long line = linesBefore + 1L;
    for (int earlier = firstBlock; earlier < block; earlier++) {
      PatternBlock lines = new PatternBlock();
      read(earlier, lines);
      line += lines.lineCount();
    }
    return new TrawlException(name + ":" + line + ": " + cause);
  }

  private static TrawlException changed(Extent extent) {
    return new TrawlException(extent.name() + ": the pattern file changed during the search");
  }

  private static boolean endsLinesWithCr(LineSyntax syntax, byte[] bytes, int length) {
    return syntax.lenient()
        && Terminators.NEWLINE.next(bytes, 0, length) == length
        && Terminators.CARRIAGE_RETURN.next(bytes, 0, length) < length;
  }
}
