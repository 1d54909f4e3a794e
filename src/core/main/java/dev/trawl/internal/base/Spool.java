package dev.trawl.internal.base;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Append-only storage that starts on the heap and overflows into a temporary file. On POSIX systems
 * the file has no name once it is open, so not even a killed process leaves it behind.
 */
public final class Spool implements Storage {
  private static final int PAGE = 64 * Sizes.KIB;

  private final List<byte[]> pages = new ArrayList<>();
  private final long heapLimit;
  private @Nullable FileChannel overflow;
  private long size;

  public Spool(long heapLimit) {
    this.heapLimit = heapLimit - heapLimit % PAGE;
  }

  public long size() {
    return size;
  }

  /** Appends bytes and returns their position. Appending must be over before reading starts. */
  public synchronized long append(byte[] bytes, int offset, int length) {
    long position = size;
    int done = 0;
    while (done < length && size < heapLimit) {
      int at = (int) (size % PAGE);
      if (at == 0) {
        pages.add(new byte[PAGE]);
      }
      int count = Math.min(length - done, PAGE - at);
      System.arraycopy(bytes, offset + done, pages.get(pages.size() - 1), at, count);
      done += count;
      size += count;
    }
    if (done < length) {
      spill(ByteBuffer.wrap(bytes, offset + done, length - done));
    }
    return position;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    int done = 0;
    while (done < length && position + done < heapLimit) {
      long at = position + done;
      int count = Math.min(length - done, PAGE - (int) (at % PAGE));
      System.arraycopy(pages.get((int) (at / PAGE)), (int) (at % PAGE), into, offset + done, count);
      done += count;
    }
    if (done < length) {
      Storage.of(requireNonNull(overflow))
          .read(position + done - heapLimit, into, offset + done, length - done);
    }
  }

  @Override
  public void close() {
    try {
      if (overflow != null) {
        overflow.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The error for a temporary file that cannot be made, written or read back. */
  public static TrawlException failure(IOException cause) {
    return new TrawlException(
        "temporary file in "
            + directory()
            + ": "
            + Failures.cause(cause)
            + "; set TMPDIR to a folder with more room",
        cause);
  }

  private void spill(ByteBuffer bytes) {
    try {
      if (overflow == null) {
        overflow =
            FileChannel.open(
                newFile(),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      while (bytes.hasRemaining()) {
        size += overflow.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static Path newFile() throws IOException {
    Path folder = directory();
    try {
      return Files.createTempFile(folder, "trawl", ".tmp");
    } catch (NoSuchFileException e) {
      // While a GPU's binding loads on another thread, the property names a short-lived folder.
      if (folder.equals(directory())) {
        throw e;
      }
      return newFile();
    }
  }

  private static Path directory() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }
}
