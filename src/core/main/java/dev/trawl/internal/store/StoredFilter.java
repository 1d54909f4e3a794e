package dev.trawl.internal.store;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.FilterShape;
import dev.trawl.internal.filter.KeyIndex;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.spi.FilterTables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;

/** A filter and its index as a file holds them, of which nothing is read until it is asked for. */
final class StoredFilter {
  /** Bloom filters are cut into chunks that stay in cache between their check and their copy. */
  private static final int CHUNK_WORDS = 8 * Sizes.KIB;

  private static final int PAGE_BYTES = 8 * KeyIndex.PAGE_ENTRIES;

  private final Chunks file;
  private final FilterShape shape;
  private final Words windows;
  private final List<Extent> fronts = new ArrayList<>();
  private final List<Words> gates = new ArrayList<>();
  private final Extents anchors;
  private final long indexSize;
  private final Extents pages;
  private final Words fences;

  /** An array of longs. */
  private record Words(int length, Extents chunks) {
    static Words read(Chunks file, FieldReader fields, int least) {
      int length = fields.int32(least, (int) Math.min(file.size() / 8, Integer.MAX_VALUE - 16));
      Extents chunks = fields.extents();
      fields.require(chunks.size() == (length + CHUNK_WORDS - 1L) / CHUNK_WORDS);
      return new Words(length, chunks);
    }

    static void write(long[] words, ChunkWriter out, FieldWriter fields) throws IOException {
      FieldWriter chunks = new FieldWriter();
      for (long from = 0; from < words.length; from += CHUNK_WORDS) {
        int count = (int) Math.min(CHUNK_WORDS, words.length - from);
        byte[] chunk = new byte[8 * count];
        view(chunk).put(words, (int) from, count);
        chunks.extent(out.append(chunk));
      }
      fields.int32(words.length).extents(chunks);
    }

    long[] load(Chunks file) {
      long[] words = new long[length];
      byte[] chunk = new byte[8 * Math.min(length, CHUNK_WORDS)];
      LongBuffer view = view(chunk);
      for (int i = 0; i < chunks.size(); i++) {
        int count = Math.min(CHUNK_WORDS, length - i * CHUNK_WORDS);
        file.read(chunks.get(i), chunk, 0, 8 * count);
        view.get(0, words, i * CHUNK_WORDS, count);
      }
      return words;
    }

    private static LongBuffer view(byte[] chunk) {
      return ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    }
  }

  StoredFilter(Chunks file, FieldReader fields, int blocks) {
    this.file = file;
    shape = ShapeFormat.readFilter(fields);
    windows = Words.read(file, fields, shape.windowWords());
    for (FilterShape.Tier tier : shape.tiers()) {
      Extent front = fields.extent();
      fields.require(file.lengthOf(front) == tier.frontBytes());
      fronts.add(front);
      gates.add(Words.read(file, fields, tier.words()));
    }
    anchors = fields.extents();
    indexSize = fields.int64(0, Patterns.MOST);
    pages = fields.extents();
    fences = Words.read(file, fields, 0);
    fields.require(
        (anchors.size() == 0 || anchors.size() == blocks)
            && pages.size() == (8 * indexSize + PAGE_BYTES - 1) / PAGE_BYTES
            && fences.length() == pages.size());
  }

  /** Writes the tables; {@code anchors} lists the chunk of them for each block, or none at all. */
  static void write(
      Filter filter, FieldWriter anchors, KeyIndex index, ChunkWriter out, FieldWriter fields)
      throws IOException {
    ShapeFormat.write(filter.shape(), fields);
    Words.write(filter.tables().windows(), out, fields);
    for (FilterTables.Gate gate : filter.tables().gates()) {
      fields.extent(out.append(gate.front()));
      Words.write(gate.words(), out, fields);
    }
    FieldWriter pages = new FieldWriter();
    for (long at = 0; at < 8 * index.size(); at += PAGE_BYTES) {
      byte[] page = new byte[(int) Math.min(PAGE_BYTES, 8 * index.size() - at)];
      index.entries().read(at, page, 0, page.length);
      pages.extent(out.append(page));
    }
    fields.extents(anchors).int64(index.size()).extents(pages);
    Words.write(index.fences(), out, fields);
  }

  FilterShape shape() {
    return shape;
  }

  /** Checks the parts that a search reads only when it needs them. */
  void verify() {
    file.verify(anchors);
    file.verify(pages);
  }

  /** Copies the tables from {@code source}, which is another way to read the same file. */
  Filter filter(Chunks source, int blocks) {
    List<FilterTables.Gate> loaded = new ArrayList<>();
    for (int i = 0; i < gates.size(); i++) {
      loaded.add(shape.tiers().get(i).gate(source.read(fronts.get(i)), gates.get(i).load(source)));
    }
    List<byte[]> byBlock =
        new AbstractList<>() {
          @Override
          public byte[] get(int block) {
            return anchors.size() == 0 ? new byte[0] : file.read(anchors.get(block));
          }

          @Override
          public int size() {
            return blocks;
          }
        };
    return new Filter(
        shape, new FilterTables(List.copyOf(loaded), windows.load(source)), byBlock, List.of());
  }

  KeyIndex index(Chunks source) {
    Storage entries =
        new Storage() {
          @Override
          public void read(long position, byte[] into, int offset, int length) {
            // The index reads one whole page at a time.
            file.read(pages.get((int) (position / PAGE_BYTES)), into, offset, length);
          }
        };
    return new KeyIndex(entries, indexSize, fences.load(source));
  }
}
