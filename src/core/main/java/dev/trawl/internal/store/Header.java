package dev.trawl.internal.store;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.text.MatchRules;
import java.util.List;

/**
 * The first bytes of a dictionary, which locate and checksum its lists of chunks.
 *
 * @param revision that of the rules by which the tables were built; see {@link #REVISION}
 */
record Header(
    int version,
    MatchRules rules,
    boolean hex,
    MatchKind kind,
    long length,
    Extent list,
    Extent tables,
    int layout,
    int revision) {
  static final int BYTES = 64;

  /** The format that is written. It adds labels and the rules for words to the list's chunk. */
  static final int VERSION = 2;

  /**
   * Written only for a list with exclusions or of indicators, which a reader of version 2 must not
   * search.
   */
  static final int WITH_EXCLUSIONS = 3;

  /**
   * The revision of the rules for versions 2 and 3. Since 1, the tables hold the joined labels, and
   * know of unspaced characters and of patterns that are shorter than an n-gram.
   */
  static final int REVISION = 1;

  private static final int IGNORE_CASE = 1;
  private static final int RAW = 2;
  private static final int HEX = 4;
  private static final int INDICATORS = 8;

  // The file's codes are indexes into these lists, so reordering the enums is safe.
  private static final List<MatchRules.Boundary> BOUNDARIES =
      List.of(MatchRules.Boundary.NONE, MatchRules.Boundary.WORD, MatchRules.Boundary.LINE);
  private static final List<MatchKind> KINDS =
      List.of(MatchKind.OVERLAPPING, MatchKind.LEFTMOST_LONGEST, MatchKind.LEFTMOST_FIRST);

  static Header read(Chunks file) {
    Header header = parse(file);
    if (file.size() < header.length) {
      throw file.refusal(
          "the dictionary is cut short: it has " + file.size() + " of " + header.length + " bytes");
    }
    if (file.size() > header.length) {
      throw file.damage("there are bytes after its end");
    }
    return header;
  }

  /** Needs only the first bytes of the file. */
  static Header parse(Chunks file) {
    byte[] bytes = file.head(BYTES);
    Magic magic = Magic.of(bytes);
    if (magic == Magic.KMER_INDEX) {
      throw file.refusal(magic.advice());
    }
    if (magic == null) {
      throw file.refusal(
          "not a Trawl dictionary; make one with 'trawl compile', or give a list with -f");
    }
    if (bytes.length < BYTES) {
      throw file.refusal("the dictionary is cut short, inside its header");
    }
    FieldReader fields = new FieldReader(file, "header", bytes);
    fields.bytes(Magic.BYTES);
    long version = Integer.toUnsignedLong(fields.int32());
    if (version > WITH_EXCLUSIONS) {
      throw file.refusal(
          "the dictionary has format version "
              + version
              + ", and this release reads up to "
              + WITH_EXCLUSIONS
              + "; use a newer Trawl or compile it again");
    }
    int flags =
        fields.int8(IGNORE_CASE | RAW | HEX | (version >= WITH_EXCLUSIONS ? INDICATORS : 0));
    MatchRules.Boundary boundary = BOUNDARIES.get(fields.int8(BOUNDARIES.size() - 1));
    MatchKind kind = KINDS.get(fields.int8(KINDS.size() - 1));
    fields.int8(0);
    Header header =
        new Header(
            (int) version,
            new MatchRules(
                (flags & IGNORE_CASE) != 0,
                boundary,
                (flags & RAW) != 0,
                false,
                0,
                (flags & INDICATORS) != 0),
            (flags & HEX) != 0,
            kind,
            fields.int64(0, Long.MAX_VALUE),
            fields.extent(),
            fields.extent(),
            fields.bytes(Character.BYTES).getChar(),
            fields.bytes(Character.BYTES).getChar());
    fields.require(version > 0 && fields.int32() == Bytes.checksum(bytes, 0, BYTES - 4));
    return header;
  }

  byte[] toBytes() {
    FieldWriter fields = new FieldWriter();
    fields.bytes(Magic.DICTIONARY.bytes()).int32(version);
    fields.int8(
        (rules.ignoreCase() ? IGNORE_CASE : 0)
            | (rules.raw() ? RAW : 0)
            | (hex ? HEX : 0)
            | (rules.indicators() ? INDICATORS : 0));
    fields.int8(BOUNDARIES.indexOf(rules.boundary())).int8(KINDS.indexOf(kind)).int8(0);
    fields.int64(length).extent(list).extent(tables).int32(revision << Character.SIZE | layout);
    return fields.int32(Bytes.checksum(fields.toBytes(), 0, BYTES - 4)).toBytes();
  }
}
