package dev.trawl.formats;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Compression;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Lz4Codec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One lz4 frame. The library gets single blocks, because its frame reader refuses linked blocks and
 * mistakes a cut for the end of the data.
 */
@SuppressWarnings("ByteBufferBackingArray") // It allocates the buffer.
final class Lz4Decoder extends BlockDecoder {
  private static final int VERSION_AND_RESERVED = 0xc2;
  private static final int VERSION_1 = 0x40;
  private static final int INDEPENDENT_BLOCKS = 0x20;
  private static final int HAS_BLOCK_CHECKSUMS = 0x10;
  private static final int HAS_CONTENT_SIZE = 8;
  private static final int HAS_CONTENT_CHECKSUM = 4;
  private static final int HAS_DICTIONARY = 1;
  static final long UNCOMPRESSED = 1L << 31;
  private static final int WINDOW = 64 * Sizes.KIB;

  /** A token holds a number of literals below this. A larger one goes on in the next bytes. */
  private static final int MANY_LITERALS = 15;

  private static final int LARGEST_RATIO = 255;

  private static final int FLAGS = 4;

  private final Lz4Codec codec = JavaLz4Codec.orLinked();
  private final int flags;
  private final int largestBlock;
  private final long statedSize;
  private final DeferredHash contentHash = new DeferredHash(codec.newHash());
  private final boolean isParallel;
  private long contentSize;

  /** The last bytes decoded, to which a linked block may refer. */
  private byte[] window = new byte[0];

  private byte[] linked = new byte[0];

  Lz4Decoder(Lookahead source, boolean live, Parallelism parallelism) throws IOException {
    super(
        source,
        Compression.LZ4,
        live,
        (source.peek(FLAGS) & INDEPENDENT_BLOCKS) == 0 ? Parallelism.NONE : parallelism,
        2L * largestBlock(source.peek(FLAGS + 1)));
    source.discard(FLAGS);
    source.require(2);
    flags = source.peek(0);
    check((flags & VERSION_AND_RESERVED) == VERSION_1, "unknown version");
    check((source.peek(1) & 0xcf) == 0x40, "unknown block size");
    largestBlock = largestBlock(source.peek(1));
    isParallel = has(INDEPENDENT_BLOCKS) && parallelism.threads() > 1;

    int header = 2 + (has(HAS_CONTENT_SIZE) ? 8 : 0) + (has(HAS_DICTIONARY) ? 4 : 0);
    source.require(header + 1);
    int hash = codec.hash(source.array(), source.position(), header);
    check(((hash >> 8) & 0xff) == source.peek(header), "wrong header checksum");
    source.consume(2);
    statedSize = has(HAS_CONTENT_SIZE) ? source.readNumber(4) | source.readNumber(4) << 32 : 0;
    // A block that does refer to a dictionary fails on its offset.
    source.consume(has(HAS_DICTIONARY) ? 5 : 1);
  }

  /** The most that a block of this stored size decodes to, if none may exceed {@code largest}. */
  static int room(int storedSize, int largest) {
    return (int) Math.min(largest, (long) LARGEST_RATIO * storedSize);
  }

  @Override
  boolean readBlock(Job job) throws IOException {
    source.require(4);
    long header = source.peekNumber(0, 4);
    if (header == 0) {
      source.consume(4);
      return false;
    }
    int storedSize = (int) (header & ~UNCOMPRESSED);
    check(storedSize <= largestBlock, "a block is too large");
    job.take(4 + storedSize + checksumBytes(), room(storedSize, largestBlock));
    return true;
  }

  @Override
  void decode(Job job) throws IOException {
    contentHash.release(job.decoded);
    for (int end = 0; end < job.storedLength; end += checksumBytes()) {
      int header = Bytes.intAt(job.stored, end);
      int from = end + 4;
      int size = (int) (header & (UNCOMPRESSED - 1));
      end = from + size;
      check(
          checksumBytes() == 0
              || Bytes.intAt(job.stored, end) == codec.hash(job.stored, from, size),
          "wrong block checksum");

      int start = job.decodedLength;
      int room = room(size, largestBlock);
      if ((header & UNCOMPRESSED) != 0) {
        System.arraycopy(job.stored, from, job.decoded, start, size);
        job.decodedLength += size;
      } else if (window.length == 0) {
        job.decodedLength += codec.decompress(job.stored, from, end, job.decoded, start, room);
      } else {
        ByteBuffer joined = afterWindow(ByteBuffer.wrap(job.stored, from, size));
        linked = Bytes.withRoom(linked, window.length + room);
        int count =
            codec.decompress(joined.array(), 0, joined.position(), linked, 0, window.length + room)
                - window.length;
        System.arraycopy(linked, window.length, job.decoded, start, count);
        job.decodedLength += count;
      }
      if (!has(INDEPENDENT_BLOCKS)) {
        slideWindow(job.decoded, start, job.decodedLength);
      }
    }
  }

  @Override
  void accept(Job job) {
    contentSize += job.decodedLength;
    if (has(HAS_CONTENT_CHECKSUM)) {
      contentHash.add(job.decoded, job.decodedLength);
      if (!isParallel) {
        contentHash.catchUp();
      }
    }
  }

  @Override
  void finish() throws IOException {
    check(
        !has(HAS_CONTENT_CHECKSUM) || (int) source.readNumber(4) == contentHash.value(),
        "wrong content checksum");
    check(statedSize == 0 || statedSize == contentSize, "wrong content size");
  }

  private static int largestBlock(int sizeCode) {
    return 1 << (8 + 2 * (sizeCode >> 4 & 7));
  }

  private int checksumBytes() {
    return has(HAS_BLOCK_CHECKSUMS) ? 4 : 0;
  }

  /**
   * The block with the window put before its first literals. The library decodes only blocks that
   * refer to nothing before them, and this makes a linked block into one.
   */
  private ByteBuffer afterWindow(ByteBuffer rest) {
    int token = rest.get() & 0xff;
    int literals = token >> 4;
    for (int more = literals == MANY_LITERALS ? 0xff : 0; more == 0xff; literals += more) {
      more = rest.get() & 0xff;
    }
    literals += window.length;
    ByteBuffer joined = ByteBuffer.allocate(2 + literals / 0xff + window.length + rest.remaining());
    joined.put((byte) (Math.min(literals, MANY_LITERALS) << 4 | (token & 0xf)));
    for (int left = literals - MANY_LITERALS; left >= 0; left -= 0xff) {
      joined.put((byte) Math.min(left, 0xff));
    }
    return joined.put(window).put(rest);
  }

  private void slideWindow(byte[] decoded, int from, int to) {
    int added = Math.min(to - from, WINDOW);
    int kept = Math.min(window.length, WINDOW - added);
    window = Arrays.copyOfRange(window, window.length - kept, window.length + added);
    System.arraycopy(decoded, to - added, window, kept, added);
  }

  private boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
