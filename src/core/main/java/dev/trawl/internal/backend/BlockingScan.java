package dev.trawl.internal.backend;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.Hits;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.PackedBases;
import dev.trawl.spi.Scan;
import dev.trawl.spi.Session;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/** Runs one table over one text, and waits for it. Each method is false if the device declines. */
public final class BlockingScan {
  private BlockingScan() {}

  /** Scans {@code text[from, to)}, and gives positions in {@code text}. */
  public static boolean ofText(
      Session session, LoadedTable scanner, byte[] text, int from, int to, Hits found) {
    return run(
        session,
        scanner,
        to - from,
        buffer -> buffer.put(0, text, from, to - from),
        (position, value) -> found.add(from + position, value));
  }

  /** The same for a {@link dev.trawl.spi.BaseTable}, and the padded {@code letters[0, length)}. */
  public static boolean ofBases(
      Session session, LoadedTable scanner, byte[] letters, int length, Hits found) {
    try (DeviceText text = newText(session, length + 4 * PackedBases.MARGIN)) {
      LaunchText form = new PackedText(text);
      int start = form.start();
      int end = start + form.span(length);
      if (end > form.capacity()) {
        return false;
      }
      form.write(letters, 0, length, start);
      return form.send(end)
          && read(scanner.start(text), start, end, (at, value) -> found.add(at - start, value));
    }
  }

  /** As {@link SecondFilter#test}, in as few launches as the device's largest array allows. */
  public static boolean ofKeys(
      Session session, LoadedTable scanner, long[] keys, int count, boolean[] passed) {
    Arrays.fill(passed, 0, count, false);
    int most =
        (int)
            Sizes.clamp(
                (session.largestArrayBytes() - 2 * Bytes.PADDING) / Long.BYTES,
                1,
                Sizes.GIB / Long.BYTES);
    boolean accepted = true;
    for (int done = 0; done < count && accepted; done += most) {
      int first = done;
      int size = Math.min(most, count - done);
      accepted =
          run(
              session,
              scanner,
              size * Long.BYTES,
              buffer -> buffer.asLongBuffer().put(keys, first, size),
              (position, value) -> passed[first + position / Long.BYTES] = true);
    }
    return accepted;
  }

  private static boolean run(
      Session session, LoadedTable scanner, int length, Consumer<ByteBuffer> fill, Hits found) {
    if (length == 0) {
      return true;
    }
    try (DeviceText text = newText(session, length)) {
      if (text.bytes().capacity() < length + Bytes.PADDING) {
        return false;
      }
      fill.accept(text.bytes());
      text.send(length, (byte) 0, (byte) 0);
      return read(scanner.start(text), 0, length, found);
    }
  }

  /** A session keeps its pinned buffers, so without rounding each new size would pin one more. */
  static DeviceText newText(Session session, int length) {
    return session.newText(Integer.highestOneBit(2 * length - 1) + Bytes.PADDING);
  }

  private static boolean read(Scan scan, int from, int to, Hits found) {
    if (!scan.await()) {
      return false;
    }
    scan.read(from, to, false, found);
    return true;
  }
}
