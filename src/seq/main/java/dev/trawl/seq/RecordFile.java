package dev.trawl.seq;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.ReadAhead;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The records of a series of files, each opened in its turn. */
final class RecordFile implements AutoCloseable {
  private static final int PAUSE_MILLIS = 25;
  private static final double COMPRESSED_DENSITY = 2;

  private final Iterator<? extends Input> inputs;
  private final int bufferBytes;
  private final Consumer<TrawlException> unreadable;
  private String name = "";
  private @Nullable Consumer<String> warnings;
  private @Nullable RecordReader reader;
  private InputStream stream = InputStream.nullInputStream();
  private int index = -1;
  private long earlierBytes;
  private double density;
  private volatile boolean live;

  RecordFile(List<? extends Input> inputs, int bufferBytes, Consumer<TrawlException> unreadable) {
    this.unreadable = unreadable;
    this.inputs = inputs.iterator();
    this.bufferBytes = bufferBytes;
  }

  RecordReader.Step step(ByteList sequence, @Nullable ByteList verbatim) {
    RecordReader.Step step =
        reader == null ? RecordReader.Step.ENDED : reader.step(sequence, verbatim);
    while (step == RecordReader.Step.ENDED && inputs.hasNext()) {
      step = open(inputs.next()).step(sequence, verbatim);
    }
    return step;
  }

  /** Sends the warnings of the files that are opened from now on to {@code receiver}. */
  void warnWith(Consumer<String> receiver) {
    warnings = receiver;
  }

  boolean isOpen() {
    return reader != null;
  }

  /** Opens the first file, and guesses how many bases each of its stored bytes holds. */
  double openFirst() {
    if (inputs.hasNext()) {
      open(inputs.next());
    }
    return density;
  }

  /** The reader of the latest record. */
  RecordReader reader() {
    return requireNonNull(reader);
  }

  /** Which of the files is being read. */
  int index() {
    return index;
  }

  String name() {
    return name;
  }

  long bytesRead() {
    return earlierBytes + (reader == null ? 0 : reader.offset());
  }

  boolean isLive() {
    return live;
  }

  @Override
  public void close() {
    Failures.closeQuietly(stream);
  }

  private RecordReader open(Input input) {
    close();
    earlierBytes = bytesRead();
    name = input.name();
    index++;
    Content content;
    try {
      content = input.open();
    } catch (IOException e) {
      unreadable.accept(Failures.of(name, e));
      content = Content.of(ByteBuffer.allocate(0));
    }
    live = content instanceof Content.Streamed streamed && streamed.live();
    stream = content instanceof Content.Streamed ? ahead(content.stream(), live) : content.stream();
    density = densityOf(content);
    reader = new RecordReader(name, stream, bufferBytes, true);
    if (warnings != null) {
      reader.warnWith(warnings);
    }
    return reader;
  }

  private double densityOf(Content content) {
    if (!(content instanceof Content.Seekable file)) {
      return COMPRESSED_DENSITY;
    }
    byte[] first = new byte[1];
    try {
      file.storage().read(file.origin(), first, 0, (int) Math.min(1, file.size()));
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
    // Half of FASTQ is qualities.
    return first[0] == '@' ? 0.5 : 1;
  }

  /** Decompresses on another thread, and returns no bytes when a {@code live} stream pauses. */
  private static InputStream ahead(InputStream stream, boolean live) {
    ReadAhead ahead = ReadAhead.of(stream);
    return new BulkStream() {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count;
        do {
          count = ahead.read(into, offset, length, PAUSE_MILLIS);
        } while (count == 0 && !live);
        return count;
      }

      @Override
      public void close() {
        ahead.close();
      }
    };
  }
}
