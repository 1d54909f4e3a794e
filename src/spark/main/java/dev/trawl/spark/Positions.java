package dev.trawl.spark;

import java.nio.ByteBuffer;

/**
 * Turns the byte offsets of one value's matches into the unit of Spark's {@code substring}: bytes
 * in a binary value and characters in a string. A match that has part of a character gets all of
 * it.
 */
final class Positions {
  private final ByteBuffer text;
  private final boolean isString;

  // The character in which the latest match starts.
  private int offset;
  private int index;

  Positions(ByteBuffer text, boolean isString) {
    this.text = text;
    this.isString = isString;
  }

  /** Where the next match starts, which is not before the last one. */
  int start(int startOffset) {
    if (!isString) {
      return startOffset;
    }
    for (int next = after(offset); next <= startOffset; next = after(offset)) {
      offset = next;
      index++;
    }
    return index;
  }

  /** Where that match ends. */
  int end(int endOffset) {
    if (!isString) {
      return endOffset;
    }
    int end = index;
    for (int at = offset; at < endOffset; at = after(at)) {
      end++;
    }
    return end;
  }

  /** Like Spark, this trusts the first byte for a character's length, even in ill-formed UTF-8. */
  private int after(int character) {
    int first = text.get(text.position() + character) & 0xff;
    if (first < 0xc2 || first > 0xf4) {
      return character + 1;
    }
    return character + (first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4);
  }
}
