package dev.trawl.parquet;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.input.Input;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the {@link Addresses} of a file's searched values, and copies it with their changes. */
final class ChangedValues extends OutputStream {
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  private final Input input;
  private final OutputStream out;
  private final Limits limits;
  private final PagePool pool;
  private final long heapBytes;
  private final Spool addresses;

  ChangedValues(Input input, OutputStream out, long memory, PagePool pool) {
    this.input = input;
    this.out = out;
    this.limits = new Limits(memory);
    this.pool = pool;
    this.heapBytes = memory / 128;
    this.addresses = new Spool(heapBytes);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    addresses.append(bytes, offset, length);
  }

  @Override
  public void write(int part) {
    write(new byte[] {(byte) part}, 0, 1);
  }

  @Override
  public void close() throws IOException {
    try (addresses) {
      RowCopier.copy(input, out, limits, pool, this::copy);
    }
  }

  /** Groups come in order, but a group's columns are interleaved, so each gets a spool. */
  private void copy(RowCopier copier, ParquetFile file) throws IOException {
    DataInputStream in = open(addresses);
    int next = nextGroup(in);
    for (int group = 0; group < file.footer.row_groups.size(); group++) {
      Map<Integer, Changes> columns = new HashMap<>();
      try {
        for (; next == group; next = nextGroup(in)) {
          int column = in.readInt();
          long entry = in.readLong();
          int length = in.readInt();
          // Even a chunk without a change is written again, as its dictionary may hold a value
          // that only other groups use.
          if (Addresses.holdsText(file.schema.columns.get(column))) {
            Changes changes =
                columns.computeIfAbsent(
                    column, unused -> new Changes(heapBytes / file.schema.columns.size()));
            if (length != Addresses.UNCHANGED) {
              changes.add(entry, in.readNBytes(length));
            }
          }
        }
        copier.addChanged(file.footer.row_groups.get(group), columns);
      } finally {
        columns.values().forEach(changes -> changes.spool.close());
      }
    }
  }

  private static int nextGroup(DataInputStream in) throws IOException {
    byte[] bytes = in.readNBytes(Integer.BYTES);
    return bytes.length == 0 ? -1 : ByteBuffer.wrap(bytes).getInt();
  }

  private static DataInputStream open(Spool spool) {
    InputStream bytes =
        new BulkStream() {
          private long position;

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            int count = (int) Math.min(length, spool.size() - position);
            spool.read(position, into, offset, count);
            position += count;
            return count == 0 && length > 0 ? -1 : count;
          }
        };
    return new DataInputStream(new BufferedInputStream(bytes, BUFFER_BYTES));
  }

  /** The new values of one chunk, by rising entry. All are added before any is read. */
  static final class Changes {
    private final Spool spool;
    private final Value value = new Value();
    private @Nullable DataInputStream in;
    private long left;
    private long nextEntry = -1;

    private Changes(long heapBytes) {
      spool = new Spool(heapBytes);
    }

    private void add(long entry, byte[] bytes) {
      ByteBuffer change = ByteBuffer.allocate(Long.BYTES + Integer.BYTES + bytes.length);
      spool.append(
          change.putLong(entry).putInt(bytes.length).put(bytes).array(), 0, change.capacity());
      left++;
    }

    /** The value to write for the entry at which a cursor stands. */
    Value at(ColumnCursor cursor) throws IOException {
      if (in == null) {
        in = open(spool);
      }
      if (nextEntry < cursor.entry() && left > 0) {
        nextEntry = in.readLong();
        left--;
      }
      if (nextEntry != cursor.entry()) {
        return cursor.value();
      }
      byte[] bytes = in.readNBytes(in.readInt());
      value.set(bytes, 0, bytes.length);
      return value;
    }
  }
}
