package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Parallel;
import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/**
 * The sections of a stored index, mapped into memory. All are checked at once, in parallel: a few
 * thousand reads would touch every one, so checking them on first use would save nothing. Only the
 * table of later copies waits, since most searches never read it. Thread-safe.
 */
final class MappedSections {
  /** A section must fit in one buffer. */
  static final int MOST_WORDS = Integer.MAX_VALUE / 8;

  private final Path path;
  private final int threads;
  private final ByteBuffer[] sections;
  private final int[] checksums;

  /** How many of the sections are checked. */
  private int inUse;

  /** The file as it was before the latest check. */
  private BasicFileAttributes checked;

  MappedSections(Path path, FileChannel file, IndexHeader header, int threads) throws IOException {
    this.path = path;
    this.threads = threads;
    checked = Files.readAttributes(path, BasicFileAttributes.class);
    sections = new ByteBuffer[header.sections()];
    checksums = new int[sections.length];
    ByteBuffer contents = map(file, IndexHeader.BYTES, 8L * sections.length);
    if (IndexHeader.checksum(contents) != header.contentsChecksum()) {
      throw damage("its table of contents fails its checksum");
    }
    long position = (long) IndexHeader.BYTES + contents.limit();
    ByteBuffer window = ByteBuffer.allocateDirect(0);
    for (int i = 0; i < sections.length; i++) {
      long bytes = 8 * Integer.toUnsignedLong(contents.getInt());
      checksums[i] = contents.getInt();
      if (bytes > Math.min(8L * MOST_WORDS, header.length() - position)) {
        throw damage("a part lies outside the file");
      }
      if (bytes > window.remaining()) {
        window =
            map(
                file,
                position,
                Sizes.clamp(header.length() - position, bytes, Math.max(bytes, Sizes.GIB)));
      }
      sections[i] = window.slice(window.position(), (int) bytes);
      window.position(window.position() + (int) bytes);
      position += bytes;
    }
    if (position != header.length()) {
      throw damage("its parts do not fill the file");
    }
    inUse = header.firstOfLaterCopies();
    verify(0);
  }

  synchronized void checkAll() {
    int first = inUse;
    inUse = sections.length;
    verify(first);
  }

  LongBuffer get(int section) {
    return sections[section].duplicate().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  LongBuffer[] get(int first, int count) {
    LongBuffer[] some = new LongBuffer[count];
    for (int i = 0; i < count; i++) {
      some[i] = get(first + i);
    }
    return some;
  }

  /** Throws if the file has been overwritten, which changes what is mapped. */
  synchronized void requireUnchanged() {
    BasicFileAttributes now;
    try {
      now = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException deleted) {
      return; // The mapping outlives the file's name.
    }
    if (!Objects.equals(now.fileKey(), checked.fileKey())) {
      return; // Another file has taken the name.
    }
    if (now.size() != checked.size()) {
      throw new TrawlException(path + ": the index was overwritten during the search");
    }
    if (!now.lastModifiedTime().equals(checked.lastModifiedTime())) {
      verify(0);
      checked = now;
    }
  }

  TrawlException damage(String cause) {
    return IndexHeader.damage(path.toString(), cause);
  }

  private void verify(int first) {
    Parallel.forEach(threads, inUse - first, () -> task -> verifySection(first + task));
  }

  private void verifySection(int section) {
    if (IndexHeader.checksum(sections[section]) != checksums[section]) {
      throw damage("a part fails its checksum");
    }
  }

  private static ByteBuffer map(FileChannel file, long position, long bytes) throws IOException {
    return file.map(FileChannel.MapMode.READ_ONLY, position, bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
