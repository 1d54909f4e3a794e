package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.TrawlException;
import dev.trawl.formats.output.Fields;
import dev.trawl.internal.base.Sizes;
import org.jspecify.annotations.Nullable;

/**
 * Steps through decompressed BAM records, a <em>template</em> at a time. That is SAM's word for a
 * read or a pair. Here it is the neighbouring records of one name, with at most one primary record
 * for each mate.
 */
public final class BamReader {
  /** The most bytes of a header, or of a template, since each is held whole. */
  static final int LIMIT = 256 * Sizes.MIB;

  static final String TOO_LONG = "longer than the limit of 256 MiB";

  private final String file;
  private final byte[] bytes;
  private final int limit;
  private final boolean last;

  // Where the latest template starts and ends, and how many records lie before these places.
  private int start;
  private int end;
  private long recordsBefore;
  private long records;

  private final int[] primaries = new int[2];
  private int reads;

  /**
   * Reads a range of a padded array, which starts with a template.
   *
   * @param records how many records of the file precede the range
   * @param last whether no template goes on after the range
   */
  public BamReader(String file, byte[] bytes, int from, int to, long records, boolean last) {
    this.file = file;
    this.bytes = bytes;
    this.end = from;
    this.limit = to;
    this.records = records;
    this.last = last;
  }

  /**
   * Moves to the next template, or returns false if the range has no more that is surely whole.
   *
   * @throws TrawlException at a damaged record, after the templates before it
   */
  public boolean next() {
    start = end;
    recordsBefore = records;
    reads = 0;
    int at = start;
    long count = records;
    for (; at < limit; at += (int) BamRecord.length(bytes, at), count++) {
      boolean whole =
          limit - at >= BamRecord.FIXED_BYTES && BamRecord.length(bytes, at) <= limit - at;
      String damage = damage(at, whole);
      if (damage != null && (reads == 0 || lacksMate())) {
        throw new TrawlException(file + ": record " + (count + 1) + ": " + damage);
      }
      if (damage == null && !whole) {
        return false;
      }
      if (damage != null || (at > start && !belongs(at))) {
        break;
      }
      if (at - start + BamRecord.length(bytes, at) > LIMIT) {
        throw new TrawlException(where(start) + ": the records of this name are " + TOO_LONG);
      }
      if (BamRecord.isPrimary(bytes, at)) {
        primaries[reads++] = at;
      }
    }
    if (at == start || (at == limit && !last)) {
      return false;
    }
    end = at;
    records = count;
    return true;
  }

  public int start() {
    return start;
  }

  /** Where the latest whole template ends. */
  public int end() {
    return end;
  }

  /** How many of the file's records lie before {@link #end}. */
  public long records() {
    return records;
  }

  /** How many primary records the template has: 0, 1 or 2. */
  public int reads() {
    return reads;
  }

  /** Where one of them starts; see {@link BamRecord}. */
  public int primary(int read) {
    return primaries[read];
  }

  /** Whether it has only one read of a pair. */
  public boolean lacksMate() {
    return reads == 1 && BamRecord.isMate(bytes, primaries[0]);
  }

  /** For messages about one of the template's records: "reads.bam: record 7 (its name)". */
  public String where(int record) {
    long number = recordsBefore + 1;
    for (int at = start; at < record; at += (int) BamRecord.length(bytes, at)) {
      number++;
    }
    int name = BamRecord.nameStart(record);
    String id = new String(bytes, name, BamRecord.nameEnd(bytes, record) - name, UTF_8);
    return file + ": record " + number + " (" + Fields.printable(id) + ")";
  }

  private boolean belongs(int record) {
    if (!BamRecord.isPrimary(bytes, record) || reads == 0) {
      return BamRecord.haveOneName(bytes, start, record);
    }
    int mate = BamRecord.mateNumber(bytes, record);
    return lacksMate()
        && BamRecord.isMate(bytes, record)
        && (mate == 0 || mate != BamRecord.mateNumber(bytes, primaries[0]))
        && BamRecord.haveOneName(bytes, start, record);
  }

  /** What is wrong with as much of a record as the range has, if anything. */
  private @Nullable String damage(int record, boolean whole) {
    String cause = null;
    if (limit - record >= BamRecord.FIXED_BYTES && !BamRecord.fieldsFit(bytes, record)) {
      cause = "it is damaged: its fields do not fit its length";
    } else if (limit - record >= BamRecord.FIXED_BYTES && BamRecord.length(bytes, record) > LIMIT) {
      cause = "it is damaged, or " + TOO_LONG;
    } else if (whole && bytes[BamRecord.nameEnd(bytes, record)] != 0) {
      cause = "it is damaged: its name has no end";
    } else if (!whole && last) {
      cause = "it is cut short";
    }
    return cause != null && BamHeader.startsAt(bytes, record, limit)
        ? "another BAM file starts here; join BAM files with samtools cat, not with cat"
        : cause;
  }
}
