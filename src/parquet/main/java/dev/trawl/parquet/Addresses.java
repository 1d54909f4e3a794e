package dev.trawl.parquet;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.input.StoredLayout;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are stored as the addresses of their chosen values. An address is the value's group,
 * its column, its entry in that chunk, and the length of the new value that follows, or {@link
 * #UNCHANGED}.
 */
record Addresses(Schema schema, boolean hasOneValueAtMost) implements StoredLayout {
  static final int UNCHANGED = -1;
  private static final int BYTES = 3 * Integer.BYTES + Long.BYTES;

  static void store(int group, int column, long entry, ByteList into) {
    ByteBuffer.wrap(into.reserve(BYTES), into.size(), BYTES)
        .putInt(group)
        .putInt(column)
        .putLong(entry)
        .putInt(UNCHANGED);
    into.resize(into.size() + BYTES);
  }

  /** Whether any bytes are a value of this column. */
  static boolean holdsText(Schema.Column column) {
    return column.element().type == Type.BYTE_ARRAY
        && List.of("", "STRING", "UTF8", "ENUM").contains(ValueText.annotationOf(column.element()));
  }

  @Override
  public IntUnaryOperator positionsIn(byte[] stored, int start, int end) {
    return position -> start;
  }

  @Override
  public void rewrite(
      byte[] stored, int start, int end, List<byte @Nullable []> values, OutputStream out)
      throws IOException {
    DataOutputStream data = new DataOutputStream(out);
    for (int i = 0; i < values.size(); i++) {
      int at = start + i * BYTES;
      byte[] value = values.get(i);
      data.write(stored, at, BYTES - Integer.BYTES);
      data.writeInt(value == null ? UNCHANGED : value.length);
      if (value != null) {
        Schema.Column column =
            schema.columns.get(ByteBuffer.wrap(stored).getInt(at + Integer.BYTES));
        if (!holdsText(column)) {
          throw new IOException(
              "the column '"
                  + column.name()
                  + "' has a match, but its type cannot hold other text; cast it to a string");
        }
        data.write(value);
      }
    }
  }
}
