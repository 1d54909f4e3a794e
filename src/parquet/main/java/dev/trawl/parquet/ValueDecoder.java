package dev.trawl.parquet;

import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/**
 * The values of one page, in any encoding but a dictionary's. Each is given as the plain encoding
 * has it, without a length, and a boolean as a byte. It is valid until the next call.
 */
abstract class ValueDecoder {
  private static final byte[] BOOLEANS = {0, 1};

  abstract void next(Value into) throws IOException;

  /** Reads the rest of a page that has at most {@code count} values. */
  static ValueDecoder of(Encoding encoding, Column column, PageBytes page, int count)
      throws IOException {
    Type type = column.element().type;
    int width = column.width();
    if (encoding == Encoding.PLAIN) {
      return type == Type.BOOLEAN ? new Bits(page) : new Plain(page, width);
    } else if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
      return new BooleanRuns(page);
    } else if (encoding == Encoding.BYTE_STREAM_SPLIT && width > 0) {
      return new Split(page, width);
    } else if (encoding == Encoding.DELTA_BINARY_PACKED
        && (type == Type.INT32 || type == Type.INT64)) {
      return Deltas.ofNumbers(page, count, width);
    } else if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && type == Type.BYTE_ARRAY) {
      return Deltas.ofLengths(page, count);
    } else if (encoding == Encoding.DELTA_BYTE_ARRAY) {
      return Deltas.ofPrefixes(page, count, width);
    }
    throw unknown(encoding, type.name());
  }

  static IOException unknown(Encoding encoding, String what) {
    return new IOException("the Parquet encoding " + encoding + " is not decoded for " + what);
  }

  private static void setBoolean(int bit, Value into) {
    into.set(BOOLEANS, bit & 1, (bit & 1) + 1);
  }

  private static final class Plain extends ValueDecoder {
    private final PageBytes page;
    private final int width;

    Plain(PageBytes page, int width) {
      this.page = page;
      this.width = width;
    }

    @Override
    void next(Value into) throws Damage {
      int length = width < 0 ? page.takeInt() : width;
      int start = page.take(length);
      into.set(page.bytes, start, start + length);
    }
  }

  private static final class Bits extends ValueDecoder {
    private final PageBytes page;
    private int count;
    private int bits;

    Bits(PageBytes page) {
      this.page = page;
    }

    @Override
    void next(Value into) throws Damage {
      bits = count++ % Byte.SIZE == 0 ? page.bytes[page.take(1)] : bits >> 1;
      setBoolean(bits, into);
    }
  }

  private static final class BooleanRuns extends ValueDecoder {
    private final HybridDecoder runs;

    BooleanRuns(PageBytes page) throws Damage {
      int start = page.take(page.takeInt());
      runs = new HybridDecoder(page.bytes, start, page.position(), 1);
    }

    @Override
    void next(Value into) throws Damage {
      setBoolean(runs.next(), into);
    }
  }

  /** All the first bytes of the values, then all the second ones, and so on. */
  private static final class Split extends ValueDecoder {
    private final PageBytes page;
    private final int count;
    private final byte[] value;
    private int index;

    Split(PageBytes page, int width) throws Damage {
      int length = page.end - page.position();
      Damage.check(length > 0 && length % width == 0, "a page ends within its values");
      this.page = page;
      this.count = length / width;
      this.value = new byte[width];
    }

    @Override
    void next(Value into) throws Damage {
      Damage.check(index < count, "a page ends within its values");
      for (int i = 0; i < value.length; i++) {
        value[i] = page.bytes[page.position() + i * count + index];
      }
      index++;
      into.set(value, 0, value.length);
    }
  }
}
