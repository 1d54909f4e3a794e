package dev.trawl.parquet;

import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;

/** Numbers that are stored as their differences, and the three encodings that use them. */
final class Deltas {
  /** Writers use blocks of 128 to 2,048 values. */
  private static final int LARGEST_BLOCK = 1 << 16;

  private final DeltaBinaryPackingValuesReader numbers = new DeltaBinaryPackingValuesReader();
  private int left;

  /** Takes at most {@code count} numbers from the front of a page. */
  private Deltas(PageBytes page, int count) throws IOException {
    // The library allocates what the header declares.
    page.charge((long) Long.BYTES * count);
    try {
      InputStream header = rest(page);
      int block = BytesUtils.readUnsignedVarInt(header);
      int parts = BytesUtils.readUnsignedVarInt(header);
      left = BytesUtils.readUnsignedVarInt(header);
      Damage.check(parts > 0 && parts <= block && block <= LARGEST_BLOCK, "wrong block size");
      Damage.check(left >= 0 && left <= count, "wrong count");
      ByteBufferInputStream in = rest(page);
      numbers.initFromPage(count, in);
      page.take((int) in.position());
    } catch (IOException | RuntimeException e) {
      throw new Damage("a page's deltas are malformed", e);
    }
  }

  private static ByteBufferInputStream rest(PageBytes page) {
    int start = page.position();
    return ByteBufferInputStream.wrap(ByteBuffer.wrap(page.bytes, start, page.end - start));
  }

  private long next() throws Damage {
    Damage.check(left-- > 0, "a page ends within its values");
    return numbers.readLong();
  }

  static ValueDecoder ofNumbers(PageBytes page, int count, int width) throws IOException {
    Deltas deltas = new Deltas(page, count);
    byte[] number = new byte[Long.BYTES];
    return new ValueDecoder() {
      @Override
      void next(Value into) throws Damage {
        Bytes.putWord(number, 0, deltas.next());
        into.set(number, 0, width);
      }
    };
  }

  /** The lengths of all the values, and then their bytes. */
  static ValueDecoder ofLengths(PageBytes page, int count) throws IOException {
    Deltas lengths = new Deltas(page, count);
    return new ValueDecoder() {
      @Override
      void next(Value into) throws Damage {
        int start = page.take((int) lengths.next());
        into.set(page.bytes, start, page.position());
      }
    };
  }

  /** How many bytes each value shares with the one before, and then the rest of each. */
  static ValueDecoder ofPrefixes(PageBytes page, int count, int width) throws IOException {
    Deltas prefixes = new Deltas(page, count);
    ValueDecoder suffixes = ofLengths(page, count);
    ByteList value = new ByteList();
    return new ValueDecoder() {
      @Override
      void next(Value into) throws IOException {
        int shared = (int) prefixes.next();
        Damage.check(shared >= 0 && shared <= value.size(), "a prefix is too long");
        suffixes.next(into);
        value.resize(shared);
        value.add(into.bytes, into.from, into.to);
        Damage.check(width < 0 || value.size() == width, "a value has the wrong length");
        into.set(value.array(), 0, value.size());
      }
    };
  }
}
