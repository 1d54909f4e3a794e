package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.BamHeader;
import dev.trawl.formats.records.BamReader;
import dev.trawl.formats.records.ByteList;
import org.jspecify.annotations.Nullable;

/**
 * Finds where to cut one BAM file. A record has no mark at its start, so a cut cannot be guessed:
 * the records' lengths are followed from the header on, which also finds any damage.
 */
final class BamCutter {
  /**
   * Whole templates, after the header if they are the file's first.
   *
   * @param length with the header; 0 if more bytes are needed
   * @param damage what is wrong with the bytes that follow
   */
  record Cut(
      String file,
      int headerBytes,
      int length,
      long recordsBefore,
      @Nullable TrawlException damage) {}

  private final String file;
  private boolean pastHeader;
  private long records;

  BamCutter(String file) {
    this.file = file;
  }

  /** Takes as much as it can of the bytes after the latest cut, which may be the file's last. */
  Cut cut(ByteList pending, boolean last) {
    int header;
    try {
      header = pastHeader ? 0 : BamHeader.length(file, pending.array(), pending.size(), last);
    } catch (TrawlException e) {
      return new Cut(file, 0, 0, 0, e);
    }
    pastHeader |= header > 0;
    long before = records;
    int end = header;
    BamReader reader = new BamReader(file, pending.array(), header, pending.size(), before, last);
    try {
      while (pastHeader && reader.next()) {
        end = reader.end();
        records = reader.records();
      }
    } catch (TrawlException e) {
      return new Cut(file, header, end, before, e);
    }
    return new Cut(file, header, end, before, null);
  }
}
