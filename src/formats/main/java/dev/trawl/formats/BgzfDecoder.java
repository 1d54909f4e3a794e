package dev.trawl.formats;

import dev.trawl.formats.records.BamHeader;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Compression;
import java.io.IOException;
import java.util.zip.CRC32;

/** A run of bgzip blocks. */
final class BgzfDecoder extends BlockDecoder {
  /** A block is held both stored and decoded. */
  static final int BLOCK_BYTES = 2 * Bgzf.BLOCK;

  private final UndecodedListener listener;
  private volatile BlockCodec codec = BlockCodec.JDK;
  private long blocks;
  private boolean lastWasEmpty;
  private boolean started;
  private boolean holdsBam;

  BgzfDecoder(Lookahead source, boolean live, DecodeOptions options) {
    super(source, Compression.GZIP, live, options.parallelism(), BLOCK_BYTES);
    this.listener = options.listener();
  }

  @Override
  boolean readBlock(Job job) throws IOException {
    int size = Bgzf.wholeBlockAt(source);
    if (size == 0) {
      return false;
    }
    int decoded = Bytes.intAt(source.array(), source.position() + size - 4);
    job.take(size, decoded);
    lastWasEmpty = decoded == 0;
    codec = BlockCodec.after(++blocks);
    return true;
  }

  @Override
  boolean hasBufferedBlock() {
    return Bgzf.isBuffered(source);
  }

  @Override
  void decode(Job job) throws IOException {
    CRC32 crc = new CRC32();
    for (int start = 0, end; start < job.storedLength; start = end) {
      end = start + Bgzf.sizeAt(job.stored, start);
      int trailer = end - Bgzf.TRAILER;
      int size = Bytes.intAt(job.stored, end - 4);
      int at = job.decodedLength;
      check(
          codec.inflate(job.stored, start + Bgzf.HEADER, trailer, job.decoded, at, size),
          "wrong data");
      crc.reset();
      crc.update(job.decoded, at, size);
      check((int) crc.getValue() == Bytes.intAt(job.stored, trailer), "wrong checksum");
      job.decodedLength += size;
    }
  }

  @Override
  void accept(Job job) {
    holdsBam |= !started && BamHeader.startsAt(job.decoded, 0, job.decodedLength);
    started = true;
  }

  /**
   * Some writers leave out the empty last block, and so does a cut between two blocks. BAM requires
   * it.
   */
  @Override
  void finish() throws IOException {
    if (!lastWasEmpty && !source.has(1) && !source.hasFailed()) {
      if (holdsBam) {
        throw new FormatException("the BAM file has no end mark, so it is cut short");
      }
      listener.warn("the bgzip data has no end mark, so it may be cut short");
    }
  }
}
