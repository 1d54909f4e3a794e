package dev.trawl.seq.index;

import static dev.trawl.seq.index.Kmers.MARGIN;
import static dev.trawl.seq.index.PackedReference.PAGE_WORDS;

import dev.trawl.TrawlException;
import dev.trawl.formats.OrderedExecutor;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.LongList;
import java.io.IOException;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds a {@link PackedReference} from letters in any case, without holding them. The caller only
 * gathers them into chunks, which several threads pack.
 */
public final class ReferencePacker implements SequenceStore {
  /** One thread reads letters about as fast as three pack them. */
  private static final int MOST_THREADS = 4;

  private final IndexResources resources;
  private final boolean keepsSpelling;
  private final LongList spelling = new LongList();
  private final WordAllocator allocator;
  private final List<LongBuffer> pages = new ArrayList<>();
  private final LongList ends = new LongList();
  private final LongList ambiguous = new LongList();
  private final ByteList names = new ByteList();
  private final OrderedExecutor<ReferenceChunk> packing;
  private ReferenceChunk chunk;
  private long chunkStart;
  private int filled = MARGIN;

  /** The {@link Spelling} at the chunk's start. */
  private int style;

  public ReferencePacker(IndexResources resources) {
    this(resources, false);
  }

  private ReferencePacker(IndexResources resources, boolean keepsSpelling) {
    this.keepsSpelling = keepsSpelling;
    this.resources = resources;
    this.allocator = new WordAllocator(resources.kernels());
    this.packing = new OrderedExecutor<>(Math.min(MOST_THREADS, resources.threads()));
    this.chunk = new ReferenceChunk(resources, keepsSpelling);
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
      int count = Math.min(to - at, ReferenceChunk.SIZE - filled);
      System.arraycopy(letters, at, chunk.letters, filled, count);
      at += count;
      filled += count;
      if (filled == ReferenceChunk.SIZE) {
        packChunk();
      }
    }
  }

  @Override
  public void end(byte[] name, int from, int to) {
    names.add(name, from, to);
    ends.add((long) names.size() << 32 | (chunkStart + filled));
  }

  @Override
  public void addEqual(byte[] letters, int from, int length, int count) {
    long end = (long) names.size() << 32 | (chunkStart + filled);
    add(letters, from, from + count * length);
    for (int i = 0; i < count; i++) {
      end += length;
      ends.add(end);
    }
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
    long listed = (long) ends.size() + ambiguous.size() + spelling.size();
    return chunkStart / 4 + 2 * (8 * listed + names.size());
  }

  public PackedReference build() {
    int words = PackedReference.wordsFor(chunkStart + filled - MARGIN);
    try (packing) {
      packChunk();
      while (!packing.isEmpty()) {
        takePacked();
      }
    }
    resources.require("the reference", footprint(), footprint(), 3 * footprint());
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
        wrap(spelling),
        LongBuffer.wrap(nameWords));
  }

  private static LongBuffer wrap(LongList list) {
    return LongBuffer.wrap(list.array(), 0, list.size());
  }

  private void packChunk() {
    if (chunkStart + filled - MARGIN > PackedReference.MOST_BASES) {
      throw new TrawlException("the reference has over 4.29 billion bases; split it");
    }
    // If it does not fit, the rest is only counted, so that the failure can say what would do.
    if (footprint() <= resources.bytes()) {
      int word = (int) (chunkStart / 32 % PAGE_WORDS);
      if (word == 0) {
        pages.add(allocator.allocate(PAGE_WORDS));
      }
      LongBuffer page = pages.get(pages.size() - 1);
      chunk.place(chunkStart, filled, style, page.slice(word, PAGE_WORDS - word));
      style = keepsSpelling ? Spelling.styleAfter(chunk.letters, filled, style) : 0;
      packing.add(chunk);
      chunk = packing.isFull() ? takePacked() : new ReferenceChunk(resources, keepsSpelling);
    }
    chunkStart += filled;
    filled = 0;
  }

  /** Adds what the oldest chunk has listed, once it is packed, and returns that chunk. */
  private ReferenceChunk takePacked() {
    ReferenceChunk packed;
    try {
      packed = packing.take();
    } catch (IOException e) {
      throw Failures.of("the reference", e);
    }
    spelling.addAll(packed.spelling.changes.array(), packed.spelling.changes.size());
    for (int i = 0; i < packed.ambiguous.size(); i++) {
      long run = packed.ambiguous.get(i);
      ReferenceChunk.addRun(ambiguous, run >>> 32, (int) run >>> 8, (byte) run);
    }
    return packed;
  }
}
