package dev.trawl.internal.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The kinds of file that Trawl stores, told apart by their first bytes. */
public enum Magic {
  DICTIONARY('L', "this is a compiled dictionary; give it with --dict"),

  /** {@code trawl-seq} reads and writes these. The core only explains them. */
  KMER_INDEX(
      'K',
      "this is an index of K-mers; search with it by 'trawl seq grep --dict', without --by-id");

  public static final int BYTES = 8;

  private final byte letter;
  private final String advice;

  Magic(char letter, String advice) {
    this.letter = (byte) letter;
    this.advice = advice;
  }

  /** The kind of a file that starts with these bytes, or null if it is neither. */
  public static @Nullable Magic of(byte[] head) {
    for (Magic kind : values()) {
      if (head.length >= BYTES && Arrays.equals(head, 0, BYTES, kind.bytes(), 0, BYTES)) {
        return kind;
      }
    }
    return null;
  }

  /** The first byte is not text, and the last two show a transfer that changed line ends. */
  public byte[] bytes() {
    return new byte[] {(byte) 0x89, 'T', 'R', 'A', 'W', letter, '\r', '\n'};
  }

  /** What to tell a user who gives such a file where it does not belong. */
  public String advice() {
    return advice;
  }
}
