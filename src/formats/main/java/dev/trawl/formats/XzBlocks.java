package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of an xz stream whose headers state their sizes, as {@code xz -T} writes them. Each is
 * decoded as a stream of its own. It ends early if anything is wrong or unusual, and reports no
 * failure itself.
 */
final class XzBlocks extends BlockDecoder {
  static final int STREAM_HEADER = 12;
  private static final int CHECK_TYPE = 7;
  private static final int HAS_BOTH_SIZES = 0xc0;
  private static final int LONGEST_NUMBER = 9;

  /**
   * A stored block exceeds its content by at most a 4096th plus this: its header, its check and
   * LZMA2's chunk headers.
   */
  private static final int OVERHEAD = 2 * Sizes.KIB;

  private final byte[] header;
  private final Block first;
  private final Index index = new Index();
  private boolean whole;

  /** The sizes that the index gives for a block. */
  private record Block(long unpadded, long decoded) {
    /**
     * The block whose header lies {@code at} bytes ahead, or null if no header states its sizes.
     */
    static @Nullable Block at(Lookahead source, int at, int checkType) {
      int words = source.peek(at);
      if (words <= 0 || (source.peek(at + 1) & HAS_BOTH_SIZES) != HAS_BOTH_SIZES) {
        return null;
      }
      long[] sizes = new long[2];
      for (int i = 0, next = at + 2, shift = 0; i < sizes.length; ) {
        int value = source.peek(next++);
        if (value < 0 || shift == 7 * LONGEST_NUMBER) {
          return null;
        }
        sizes[i] |= (long) (value & 0x7f) << shift;
        shift = value < 0x80 ? 0 : shift + 7;
        i += value < 0x80 ? 1 : 0;
      }
      int check = checkType == 0 ? 0 : 4 << ((checkType - 1) / 3);
      return Math.max(sizes[0], sizes[1]) > LARGEST_JOB
          ? null
          : new Block(4L * (words + 1) + sizes[0] + check, sizes[1]);
    }

    int stored() {
      return (int) (unpadded + 3) & ~3;
    }

    /** The most that a block with this much content is stored in. */
    long mostStored() {
      return decoded + decoded / 4096 + OVERHEAD;
    }
  }

  /** Writes a stream's index and footer. They have one valid encoding, so bytes can be compared. */
  private static final class Index {
    private final ByteArrayOutputStream records = new ByteArrayOutputStream();
    private long count;

    Index add(Block block) {
      writeNumber(records, block.unpadded());
      writeNumber(records, block.decoded());
      count++;
      return this;
    }

    byte[] withFooter(int checkType) {
      ByteArrayOutputStream start = new ByteArrayOutputStream();
      start.write(0);
      writeNumber(start, count);
      start.writeBytes(records.toByteArray());
      int padded = (start.size() + 3) & ~3;
      byte[] bytes = Arrays.copyOf(start.toByteArray(), padded + 4 + STREAM_HEADER);
      ByteBuffer end = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(padded);
      end.putInt(crc(bytes, 0, padded)).putInt(0).putInt(padded / 4);
      end.put(new byte[] {0, (byte) checkType, 'Y', 'Z'});
      end.putInt(padded + 4, crc(bytes, padded + 8, 6));
      return bytes;
    }

    private static int crc(byte[] bytes, int offset, int length) {
      CRC32 crc = new CRC32();
      crc.update(bytes, offset, length);
      return (int) crc.getValue();
    }

    private static void writeNumber(ByteArrayOutputStream out, long number) {
      long rest = number;
      for (; rest >= 0x80; rest >>>= 7) {
        out.write((int) rest | 0x80);
      }
      out.write((int) rest);
    }
  }

  private XzBlocks(Lookahead source, Parallelism parallelism, Block first) {
    super(
        source,
        Compression.XZ,
        false,
        parallelism,
        first.decoded() + first.mostStored() + DecoderMemory.of(source));
    this.first = first;
    int start = source.position();
    this.header = Arrays.copyOfRange(source.array(), start, start + STREAM_HEADER);
  }

  /** A decoder for the stream that starts at the source's next byte, if it can be read so. */
  static @Nullable XzBlocks start(Lookahead source, Parallelism parallelism) {
    Block first = Block.at(source, STREAM_HEADER, source.peek(CHECK_TYPE) & 0xf);
    if (first == null || first.decoded() == 0) {
      return null;
    }
    XzBlocks blocks = new XzBlocks(source, parallelism, first);
    if (!blocks.reserveFewestJobs()) {
      return null;
    }
    source.consume(STREAM_HEADER);
    return blocks;
  }

  /** Whether it has read the stream to its end, and found all of it sound. */
  boolean isWhole() {
    return whole;
  }

  @Override
  boolean readBlock(Job job) {
    Block block = Block.at(source, 0, checkType());
    if (block == null
        || block.decoded() > first.decoded()
        || block.unpadded() > first.mostStored()) {
      return false;
    }
    int before = job.storedLength;
    byte[] end = new Index().add(block).withFooter(checkType());
    job.stored = Bytes.withRoom(job.stored, before + header.length + block.stored() + end.length);
    append(job, header);
    try {
      job.take(block.stored(), (int) block.decoded());
    } catch (IOException e) {
      job.storedLength = before;
      return false;
    }
    append(job, end);
    index.add(block);
    return true;
  }

  @Override
  void decode(Job job) throws IOException {
    Lookahead streams = new Lookahead(job.stored, job.storedLength);
    while (streams.has(1)) {
      job.decodeWith(XzDecoder.of(streams, 0));
    }
  }

  @Override
  void handleDamage(Job job) {}

  @Override
  void finish() throws IOException {
    byte[] end = index.withFooter(checkType());
    whole = source.has(end.length) && Arrays.equals(source.take(end.length), end);
  }

  private int checkType() {
    return header[CHECK_TYPE] & 0xf;
  }

  private static void append(Job job, byte[] bytes) {
    System.arraycopy(bytes, 0, job.stored, job.storedLength, bytes.length);
    job.storedLength += bytes.length;
  }
}
