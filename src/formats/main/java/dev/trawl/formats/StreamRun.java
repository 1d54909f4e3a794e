package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import java.io.IOException;

/**
 * Streams of bzip2 or xz, which do not state their size. One is taken to end where the next magic
 * starts. If those bytes were only data, the job fails, and the stream is read in the usual way.
 */
final class StreamRun extends MemberRun {
  private final Compression format;
  private final long decoderBytes;

  StreamRun(Lookahead source, Compression format, Parallelism parallelism, MemberSize largest) {
    super(source, format, parallelism, largest, DecoderMemory.of(source));
    this.format = format;
    this.decoderBytes = DecoderMemory.of(source);
  }

  @Override
  boolean readMember(Job job) throws IOException {
    if (source.compression() != format || DecoderMemory.of(source) > decoderBytes) {
      return false;
    }
    byte first = (byte) source.peek(0);
    int before = job.storedLength;
    do {
      int start = source.position();
      int end = start + source.buffered();
      int next = start + 1;
      for (byte[] bytes = source.array(); next < end && bytes[next] != first; ) {
        next++;
      }
      if (job.storedLength - before + next - start > capacity.stored()) {
        job.storedLength = before;
        return false;
      }
      job.take(next - start, 0);
    } while (source.has(1) && Compression.byMagic(source) != format);
    job.room += (int) capacity.decoded();
    return true;
  }

  @Override
  void decode(Job job) throws IOException {
    Lookahead stream = new Lookahead(job.stored, job.storedLength);
    job.decodeWith(format == Compression.XZ ? XzDecoder.of(stream, 0) : new Bzip2Decoder(stream));
    if (stream.skipZeros()) {
      job.decodedLength = 0;
      throw new IOException("other data follows the stream");
    }
  }
}
