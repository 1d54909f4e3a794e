package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.BamReader;
import dev.trawl.formats.records.BamRecord;
import dev.trawl.internal.input.Framing;
import org.jspecify.annotations.Nullable;

/**
 * Parses chunks of BAM into a {@link ParsedChunk}. A template is one record, whose values are its
 * primary reads. A chunk holds whole templates, so any thread may parse any chunk.
 */
final class BamParser {
  private final Records records;
  private final boolean keepsRecords;

  /** A sink that names each read takes mates apart. */
  private final boolean keepsIds;

  private final @Nullable IdList ids;

  BamParser(Records records, Framing.Stored keep, @Nullable IdList ids) {
    this.records = records;
    this.keepsIds = keep == Framing.Stored.NAMES;
    this.keepsRecords = keep != Framing.Stored.NOTHING && !keepsIds;
    this.ids = ids;
  }

  /** Returns the failure that follows the records that it has parsed, or null for none. */
  @Nullable TrawlException parse(Chunk chunk, BamCutter.Cut cut, ParsedChunk parsed) {
    byte[] bytes = chunk.array();
    BamReader reader =
        new BamReader(
            cut.file(), bytes, cut.headerBytes(), cut.length(), cut.recordsBefore(), true);
    try {
      while (reader.next()) {
        check(reader);
        add(reader, bytes, parsed);
      }
      return chunk.failure(cut.file());
    } catch (TrawlException e) {
      parsed.table().truncate(parsed.table().count());
      return e;
    }
  }

  private void check(BamReader reader) {
    if (reader.reads() == 0 && keepsRecords) {
      throw new TrawlException(
          reader.where(reader.start())
              + ": a secondary or supplementary record is not beside its read, so it cannot be"
              + " written with it; group the records with samtools collate, or drop such ones"
              + " with samtools view -b -F 0x900");
    }
    if (reader.lacksMate() && records.needsMates()) {
      throw new TrawlException(
          reader.where(reader.primary(0))
              + ": its mate is not beside it; bring mates together with samtools collate, or"
              + " judge such reads alone with --no-pair-check");
    }
    if (reader.reads() == 1 && !reader.lacksMate() && records.arePaired()) {
      throw new TrawlException(
          reader.where(reader.primary(0))
              + ": it is not flagged as a mate; in BAM the flags tell pairs, so drop --interleaved");
    }
  }

  private void add(BamReader reader, byte[] bytes, ParsedChunk parsed) {
    for (int read = 0; read < reader.reads(); read++) {
      int record = reader.primary(read);
      parsed.bases += BamRecord.bases(bytes, record);
      if (ids != null) {
        ids.spell(
            bytes, BamRecord.nameStart(record), BamRecord.nameEnd(bytes, record), parsed.text);
      } else if (!BamRecord.addBases(bytes, record, parsed.text)) {
        throw new TrawlException(
            reader.where(record) + ": its sequence has '=' in place of the reference's bases");
      }
      parsed.endValue(ids != null && BamRecord.isMate(bytes, record) ? ParsedChunk.ID_OF_MATE : 0);
      if (keepsIds) {
        keepName(bytes, record, parsed);
        parsed.endRecord(false);
      }
    }
    if (keepsRecords) {
      parsed.kept.add(bytes, reader.start(), reader.end());
    }
    if (!keepsIds && reader.reads() > 0) {
      parsed.endRecord(false);
    }
  }

  /** Mates share a name, so they get the endings that samtools fastq gives them. */
  private static void keepName(byte[] bytes, int record, ParsedChunk parsed) {
    parsed.kept.add(bytes, BamRecord.nameStart(record), BamRecord.stemEnd(bytes, record));
    int mate = BamRecord.mateNumber(bytes, record);
    if (mate > 0) {
      parsed.kept.add((byte) '/');
      parsed.kept.add((byte) ('0' + mate));
    }
  }
}
