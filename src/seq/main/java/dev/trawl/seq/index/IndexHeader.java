package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.store.Magic;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * The first bytes of a stored index, as {@code docs/internals/formats.md} describes them.
 *
 * @param pages how many sections hold the reference's bases
 * @param shards how many sections hold the tables
 * @param positionShards how many of those hold the table of minimizers
 * @param laterShards how many of the last hold the table of later copies
 */
record IndexHeader(
    int version,
    int layout,
    long length,
    int k,
    boolean skipsAmbiguous,
    int minimizerLength,
    int pages,
    int shards,
    int positionShards,
    int contentsChecksum,
    int laterShards) {
  static final int BYTES = 64;

  /**
   * Of the header, the contents and the reference. Every release reads the earlier ones. Version 2
   * adds the section {@link #LEFT_OUT} and the later copies, and an index that needs neither is
   * written as version 1.
   */
  static final int VERSION = 2;

  /** Of the tables. Any change to their hashes or their words needs a new one. */
  static final int LAYOUT = 1;

  /** The ends, the ambiguous runs, the spelling and the names come before this section. */
  static final int LEFT_OUT = 4;

  private static final int MOST_SECTIONS = 1 << 20;

  /** Reads the first bytes of a file of this size, which start with the magic. */
  static IndexHeader read(String name, ByteBuffer bytes, long size) {
    if (bytes.limit() < BYTES) {
      throw new TrawlException(name + ": the index is cut short, inside its header");
    }
    ByteBuffer fields = bytes.slice(0, BYTES).order(ByteOrder.LITTLE_ENDIAN).position(Magic.BYTES);
    if (fields.getInt(BYTES - 4) != checksum(fields.slice(0, BYTES - 4))) {
      throw damage(name, "its header fails its checksum");
    }
    int version = fields.getInt();
    if (version < 1 || version > VERSION) {
      throw new TrawlException(
          name
              + ": the index has format version "
              + Integer.toUnsignedString(version)
              + ", and this release reads up to "
              + VERSION
              + "; use a newer Trawl or compile it again");
    }
    IndexHeader header =
        new IndexHeader(
            version,
            fields.getInt(),
            fields.getLong(),
            fields.getInt(),
            fields.getInt() != 0,
            fields.getInt(),
            fields.getInt(),
            fields.getInt(),
            fields.getInt(),
            fields.getInt(),
            fields.getInt());
    if (size < header.length) {
      throw new TrawlException(
          name + ": the index is cut short: it has " + size + " of " + header.length + " bytes");
    }
    if (size > header.length) {
      throw damage(name, "there are bytes after its end");
    }
    if (!header.isPossible()) {
      throw damage(name, "its header has impossible values");
    }
    return header;
  }

  static int checksum(ByteBuffer bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.duplicate());
    return (int) checksum.getValue();
  }

  static TrawlException damage(String name, String cause) {
    return new TrawlException(
        name + ": the index is damaged: " + cause + "; compile or copy it again");
  }

  int firstPage() {
    return version == 1 ? LEFT_OUT : LEFT_OUT + 1;
  }

  int sections() {
    return firstPage() + pages + shards;
  }

  int repeatShards() {
    return shards - positionShards - laterShards;
  }

  /** The section at which that table starts, or their number if there is none to read. */
  int firstOfLaterCopies() {
    return sections() - (layout == LAYOUT ? laterShards : 0);
  }

  ByteBuffer toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(Magic.KMER_INDEX.bytes()).putInt(version).putInt(layout).putLong(length);
    bytes.putInt(k).putInt(skipsAmbiguous ? 1 : 0).putInt(minimizerLength);
    bytes.putInt(pages).putInt(shards).putInt(positionShards).putInt(contentsChecksum);
    bytes.putInt(laterShards);
    return bytes.putInt(BYTES - 4, checksum(bytes.slice(0, BYTES - 4))).rewind();
  }

  private boolean isPossible() {
    boolean hasTables =
        new Minimizers(k, minimizerLength).isSupported()
            && PositionTable.mayHave(positionShards)
            && PositionTable.mayHave(repeatShards())
            && (laterShards == 0 || PositionTable.mayHave(laterShards));
    return KmerIndex.supports(k)
        && pages > 0
        && shards >= 0
        && (long) pages + shards < MOST_SECTIONS
        && BYTES + 8L * sections() <= length
        && (hasTables || layout != LAYOUT);
  }
}
