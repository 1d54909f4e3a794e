package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.CompressedOutput;
import dev.trawl.formats.records.BamHeader;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes records to one output. After a header they are BAM, which is always compressed. */
final class SequenceWriter {
  private final OutputFormat format;
  private final int threads;
  private OutputStream stream;

  // The header that was written, if any, and the input that it came from.
  private byte @Nullable [] header;
  private String headerSource = "";

  SequenceWriter(OutputFormat format, OutputStream stream, int threads) {
    this.format = format;
    this.stream = stream;
    this.threads = threads;
  }

  /** Takes the header of a BAM input. That of the first must serve all the others. */
  void header(String input, byte[] bytes) {
    if (header != null) {
      String conflict = BamHeader.conflict(header, bytes);
      if (conflict != null) {
        throw new TrawlException(
            format.name()
                + ": the records of "
                + headerSource
                + " and "
                + input
                + " cannot go under one header, as "
                + conflict
                + "; use --output-dir, or join them with samtools merge");
      }
      return;
    }
    header = bytes;
    headerSource = input;
    try {
      stream = CompressedOutput.BGZIP.open(stream, threads);
    } catch (IOException e) {
      throw Failures.of(format.name(), e);
    }
    write(bytes, 0, bytes.length);
  }

  void write(byte[] bytes, int from, int to) {
    try {
      stream.write(bytes, from, to - from);
    } catch (IOException e) {
      throw Failures.of(format.name(), e);
    }
  }

  /** Ends BAM with its end mark. If there was no input, a BAM file still needs a header. */
  void finish() {
    if (header == null && format.isBam()) {
      header("", BamHeader.empty());
    }
    try {
      if (header != null) {
        stream.close();
      }
    } catch (IOException e) {
      throw Failures.of(format.name(), e);
    }
  }
}
