package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Storage;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * The raw bytes that a batch has claimed from one file: a range of a plain file, or bytes that a
 * stream gave. After them it pauses, unless the file ends or fails there.
 */
final class Chunk extends BulkStream {
  /** Always pauses. */
  static final InputStream NONE = new Chunk();

  /** Whether parsing may be able to start at the first byte without knowing those before it. */
  boolean startsAtGuess;

  boolean startsLine;

  /** Null unless the bytes are BAM. */
  BamCutter.@Nullable Cut bam;

  /** Null unless it is a range of a plain file, which must be located before it is read. */
  RecordCuts.@Nullable Place place;

  private ByteList bytes = new ByteList();
  private @Nullable Storage storage;
  private @Nullable Exception failure;
  private long origin;
  private int length;
  private int position;
  private boolean last;

  void clear() {
    set(null, 0, 0, false);
    startsAtGuess = false;
    bam = null;
    place = null;
  }

  /** Stands for a range of a file, which is not read yet. */
  void set(@Nullable Storage file, long from, int count, boolean endsFile) {
    storage = file;
    origin = from;
    length = count;
    last = endsFile;
    failure = null;
  }

  /** Keeps {@code list} for its first {@code count} bytes, and returns a list of the others. */
  ByteList take(ByteList list, int count, boolean endsFile, @Nullable Exception failureAtEnd) {
    set(null, 0, count, endsFile);
    failure = failureAtEnd;
    ByteList rest = bytes;
    rest.set(list.array(), count, list.size());
    bytes = list;
    return rest;
  }

  int length() {
    return length;
  }

  /** The bytes that it has taken. */
  byte[] array() {
    return bytes.array();
  }

  /** Why the file cannot be read beyond them, or null. */
  @Nullable TrawlException failure(String file) {
    if (last && failure instanceof IOException cause) {
      return Failures.of(file, cause);
    }
    return last && failure instanceof TrawlException known ? known : null;
  }

  InputStream rewound() {
    position = 0;
    return this;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    int count = Math.min(most, length - position);
    if (count == 0) {
      if (last && failure != null) {
        throw Failures.<IOException>rethrow(failure);
      }
      return last ? -1 : 0;
    }
    if (storage != null) {
      storage.read(origin + position, into, offset, count);
    } else {
      System.arraycopy(bytes.array(), position, into, offset, count);
    }
    position += count;
    return count;
  }
}
