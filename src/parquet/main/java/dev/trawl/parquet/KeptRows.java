package dev.trawl.parquet;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.input.Input;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Takes the numbers of the rows that a search keeps, and has them copied when it is closed. */
final class KeptRows extends OutputStream {
  private final Input input;
  private final OutputStream out;
  private final Limits limits;
  private final PagePool pool;

  /** By row group. */
  private final List<BitSet> kept = new ArrayList<>();

  KeptRows(Input input, OutputStream out, Limits limits, PagePool pool) {
    this.input = input;
    this.out = out;
    this.limits = limits;
    this.pool = pool;
  }

  /** Adds the record that stands for a row of a group. */
  static void store(int group, int row, ByteList into) {
    Bytes.putWord(into.reserve(Long.BYTES), into.size(), (long) group << Integer.SIZE | row);
    into.resize(into.size() + Long.BYTES);
  }

  @Override
  public void write(byte[] records, int offset, int length) {
    for (int at = offset; at < offset + length; at += Long.BYTES) {
      long record = Bytes.word(records, at);
      int group = (int) (record >> Integer.SIZE);
      while (kept.size() <= group) {
        kept.add(new BitSet());
      }
      kept.get(group).set((int) record);
    }
  }

  @Override
  public void write(int part) {
    throw new UnsupportedOperationException("rows are written whole");
  }

  @Override
  public void close() throws IOException {
    RowCopier.copy(
        input,
        out,
        limits,
        pool,
        (copier, file) -> {
          for (int group = 0; group < kept.size(); group++) {
            copier.add(file.footer.row_groups.get(group), kept.get(group));
          }
        });
  }
}
