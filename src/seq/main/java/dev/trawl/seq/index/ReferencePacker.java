package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;
import static dev.trawl.seq.index.PackedReference.PAGE_WORDS;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;

/** Builds a {@link PackedReference} from letters in any case, without holding them. */
public final class ReferencePacker implements SequenceStore {
  /** A page is a whole number of chunks. */
  private static final int CHUNK = 64 * Sizes.KIB;

  private static final int LONGEST_RUN = (1 << 24) - 1;

  private final IndexResources resources;
  private final boolean keepsSpelling;
  private final Spelling.Recorder spelling = new Spelling.Recorder();
  private final WordAllocator allocator;
  private final List<LongBuffer> pages = new ArrayList<>();
  private final LongList ends = new LongList();
  private final LongList ambiguous = new LongList();
  private final ByteList names = new ByteList();
  private final byte[] chunk = new byte[CHUNK + Bytes.PADDING];
  private final long[] bases = new long[CHUNK / 32];
  private final long[] flags = new long[CHUNK / 64];
  private long chunkStart;
  private int filled = MARGIN;

  public ReferencePacker(IndexResources resources) {
    this(resources, false);
  }

  private ReferencePacker(IndexResources resources, boolean keepsSpelling) {
    this.keepsSpelling = keepsSpelling;
    this.resources = resources;
    this.allocator = new WordAllocator(resources.kernels());
  }

  /** A packer whose reference unpacks to the letters as they were written. */
  public static ReferencePacker keepingSpelling(IndexResources resources) {
    return new ReferencePacker(resources, true);
  }

  /** Makes room for about this many, as a growing list would leave twice its size in garbage. */
  public void expectSequences(long count) {
    ends.reserve((int) Math.min(count, Math.min(resources.bytes() / 64, 1 << 24)));
  }

  @Override
  public void add(byte[] letters, int from, int to) {
    for (int at = from; at < to; ) {
      int count = Math.min(to - at, CHUNK - filled);
      System.arraycopy(letters, at, chunk, filled, count);
      at += count;
      filled += count;
      if (filled == CHUNK) {
        packChunk();
      }
    }
  }

  @Override
  public void end(byte[] name, int from, int to) {
    names.add(name, from, to);
    ends.add((long) names.size() << 32 | (chunkStart + filled));
  }

  /** Throws at once if the index of the reference's K-mers will not fit beside it. */
  public PackedReference buildForIndex(int k) {
    long count = chunkStart + filled - MARGIN;
    long kmers = Math.max(0, count - (k - 1L) * ends.size());
    long entries = Minimizers.forReference(k, count).expectedRuns(kmers);
    long needed = footprint() + PositionTable.bytesFor(entries);
    resources.require(needed, needed);
    return build();
  }

  private long footprint() {
    long listed = (long) ends.size() + ambiguous.size() + spelling.changes.size();
    return chunkStart / 4 + 2 * (8 * listed + names.size());
  }

  public PackedReference build() {
    resources.require("the reference", footprint(), footprint(), 3 * footprint());
    int words = PackedReference.wordsFor(chunkStart + filled - MARGIN);
    packChunk();
    if (words > pages.size() * PAGE_WORDS) {
      pages.add(allocator.allocate(PAGE_WORDS));
    }
    pages.get(pages.size() - 1).limit(words - (pages.size() - 1) * PAGE_WORDS);
    pages.replaceAll(page -> page.rewind().slice());
    long[] nameWords = new long[(names.size() + 7) / 8];
    for (int i = 0; i < names.size(); i++) {
      nameWords[i >>> 3] |= (names.array()[i] & 0xffL) << (8 * i);
    }
    return new PackedReference(
        pages.toArray(LongBuffer[]::new),
        wrap(ends),
        wrap(ambiguous),
        wrap(spelling.changes),
        LongBuffer.wrap(nameWords));
  }

  private static LongBuffer wrap(LongList list) {
    return LongBuffer.wrap(list.array(), 0, list.size());
  }

  private void packChunk() {
    if (chunkStart + filled - MARGIN > PackedReference.MOST_BASES) {
      throw new TrawlException("the reference has over 4.29 billion bases; split it");
    }
    if (footprint() > resources.bytes()) {
      // The rest is only counted, so that the failure can say what would do.
      chunkStart += filled;
      filled = 0;
      return;
    }

    if (keepsSpelling) {
      spelling.read(chunk, filled, chunkStart);
    }
    fold();
    resources.kernels().pack(chunk, 0, filled, bases, flags, 0);
    int groups = (filled + 63) / 64;
    for (int group = chunkStart == 0 ? MARGIN / 64 : 0; group < groups; group++) {
      for (long bits = flags[group]; bits != 0; bits &= bits - 1) {
        int at = 64 * group + Long.numberOfTrailingZeros(bits);
        if (at < filled) {
          addAmbiguous(chunkStart + at, chunk[at]);
        }
      }
    }
    if (pages.isEmpty() || !pages.get(pages.size() - 1).hasRemaining()) {
      pages.add(allocator.allocate(PAGE_WORDS));
    }
    pages.get(pages.size() - 1).put(bases, 0, 2 * groups);
    chunkStart += filled;
    filled = 0;
  }

  /** Letters have bit 6 set, and gaps and stops do not. */
  private void fold() {
    for (int at = 0; at < filled; at += 8) {
      long word = Bytes.word(chunk, at);
      long upper = word & ~((word & 0x40 * Bytes.ONES) >>> 1);
      Bytes.putWord(chunk, at, upper ^ (Bytes.zeroBytes(upper ^ 'U' * Bytes.ONES) >>> 7));
    }
  }

  private void addAmbiguous(long position, byte letter) {
    int last = ambiguous.size() - 1;
    long run = last < 0 ? 0 : ambiguous.get(last);
    int length = (int) run >>> 8;
    if ((byte) run == letter && (run >>> 32) + length == position && length < LONGEST_RUN) {
      ambiguous.set(last, run + (1 << 8));
    } else {
      ambiguous.add(position << 32 | 1 << 8 | letter);
    }
  }
}
