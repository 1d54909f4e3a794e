package dev.trawl.internal.backend;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.DeviceText;

/**
 * Lays batches end to end in a device's buffer, in the form that the tables read. Only {@link
 * #write} may be called by several threads at once, each for its own range.
 */
interface LaunchText {
  /** Where the first batch goes. */
  int start();

  /** How many positions a batch of this length takes, with what parts it from the next. */
  int span(int length);

  /** How many positions there is room for. */
  int capacity();

  /** Writes {@code batch[from, to)} from a position on. Returns how many bytes that took. */
  int write(byte[] batch, int from, int to, int position);

  /** Starts to upload the positions before {@code end}, or returns false if they do not fit. */
  boolean send(int end);

  /** At most how many letters of the batch at this position are no base. */
  default int ambiguousLetters(int position, int length) {
    return length;
  }

  /**
   * The bytes as they are. A line's terminator follows each batch, so no line runs into the next.
   */
  record Plain(DeviceText text, Terminators terminators) implements LaunchText {
    @Override
    public int start() {
      return 0;
    }

    @Override
    public int span(int length) {
      return length + 1;
    }

    @Override
    public int capacity() {
      return text.bytes().capacity() - Bytes.PADDING;
    }

    @Override
    public int write(byte[] batch, int from, int to, int position) {
      text.bytes()
          .put(position, batch, from, to - from)
          .put(position + to - from, terminators.usual());
      return to - from;
    }

    @Override
    public boolean send(int end) {
      text.send(end, terminators.usual(), terminators.other());
      return true;
    }
  }
}
