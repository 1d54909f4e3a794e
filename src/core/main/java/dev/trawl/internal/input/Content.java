package dev.trawl.internal.input;

import dev.trawl.internal.base.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The decoded bytes of an open input. */
public sealed interface Content extends Closeable {
  /** The bytes of a file, a pipe or a device. */
  static Content of(Path path) throws IOException {
    return of(FileChannel.open(path));
  }

  /**
   * A pipe or device that is opened at its first read, which then runs {@code onOpen}. Opening a
   * FIFO waits for its writer, and that must not delay the results of earlier files.
   */
  static Content openedLazily(Path path, Runnable onOpen) {
    return new Streamed(new LazyFileStream(path, onOpen), true);
  }

  /** The bytes from a channel's position on. Closing the content closes the channel. */
  static Content of(FileChannel channel) throws IOException {
    return ChannelStream.contentOf(channel);
  }

  /** The remaining bytes of a buffer, whose position is left alone. */
  static Content of(ByteBuffer buffer) {
    return new Seekable(Storage.of(buffer), buffer.position(), buffer.remaining());
  }

  /** Sees the bytes that were just read, and may fail the read. */
  interface Observer {
    void saw(byte[] bytes, int offset, int length) throws IOException;

    /** Hears that a stream has been read to its end, perhaps more than once. */
    default void ended() throws IOException {}

    /** Hears that no more will be read, perhaps more than once. */
    default void closed() {}
  }

  /** The bytes from first to last. Closing the stream closes the content. */
  InputStream stream();

  /**
   * Bytes that can be read by position. Offsets count from {@code origin}, which may lie past a
   * byte-order mark. Only the lines or matches that start in {@code [from, to)} are searched for.
   */
  record Seekable(Storage storage, long origin, long size, long from, long to) implements Content {
    /** All of the {@code size} bytes from {@code origin}. */
    public Seekable(Storage storage, long origin, long size) {
      this(storage, origin, size, 0, size);
    }

    /** The same bytes, of which {@code observer} sees each read. */
    public Seekable observed(Observer observer) {
      Storage watched =
          new Storage() {
            @Override
            public void read(long position, byte[] into, int offset, int length)
                throws IOException {
              storage.read(position, into, offset, length);
              observer.saw(into, offset, length);
            }

            @Override
            public void close() throws IOException {
              observer.closed();
              storage.close();
            }
          };
      return new Seekable(watched, origin, size, from, to);
    }

    @Override
    public InputStream stream() {
      return storage.stream(origin, origin + size);
    }

    @Override
    public void close() throws IOException {
      storage.close();
    }
  }

  /**
   * Bytes that can be read once.
   *
   * @param live whether a read may wait on a writer, as on a pipe
   * @param file set if the stream decodes a regular file and shares nothing with other inputs, so
   *     that it may be read on any thread and before its turn
   */
  record Streamed(InputStream stream, boolean live, @Nullable EncodedFile file) implements Content {
    public Streamed(InputStream stream, boolean live) {
      this(stream, live, null);
    }

    /** The same bytes, of which {@code observer} sees each read into an array. */
    public Streamed observed(Observer observer) {
      InputStream watched =
          new JoinedFilterStream(stream, JoinedText.of(stream)) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
              int count = in.read(into, offset, length);
              if (count < 0) {
                observer.ended();
              } else {
                observer.saw(into, offset, count);
              }
              return count;
            }

            @Override
            public void close() throws IOException {
              observer.closed();
              in.close();
            }
          };
      return new Streamed(watched, live, file);
    }

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }

  /**
   * A compressed or transcoded file.
   *
   * @param decoderBytes about how much memory its decoders take while it is read
   */
  record EncodedFile(long storedBytes, long decoderBytes) {}
}
