package dev.trawl.internal.warning;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * The characters of a list that a text could write in another way, and for a short list their
 * neighbours. It takes a pass over the list, so it is made only once the text has such a spelling.
 */
final class PatternCharacters {
  private static final int NEIGHBOURS = 3;
  private static final int SHORT_LIST_BYTES = 64 * Sizes.KIB;

  private final Patterns patterns;
  private final ListCheck list;
  private final boolean isShort;
  private final BitSet characters = new BitSet();
  private final Set<String> contexts = new HashSet<>();
  private boolean read;

  PatternCharacters(Patterns patterns, ListCheck list) {
    this.patterns = patterns;
    this.list = list;
    this.isShort = patterns.histogram().bytes() <= SHORT_LIST_BYTES;
  }

  /**
   * Whether a pattern has the last character of {@code left}.
   *
   * @param withNeighbours whether, in a short list, it must also have the characters around it
   */
  synchronized boolean has(String left, String right, boolean withNeighbours) {
    int at = left.length() - 1;
    char character = left.charAt(at);
    if (character < 0x80 ? !list.has(character) : !list.hasUtf8()) {
      return false;
    }
    // With n-grams, the text need not have the punctuation around a word.
    boolean exact = withNeighbours && isShort && patterns.rules().ngrams() == 0;
    if (character < 0x80 && !exact) {
      return true;
    }
    readList();
    if (!characters.get(fold(character))) {
      return false;
    }
    String text = fold(left + right);
    for (int from = Math.max(0, at - NEIGHBOURS); exact && from <= at; from++) {
      for (int to = at + 1; to <= Math.min(text.length(), at + 1 + NEIGHBOURS); to++) {
        if (contexts.contains(key(text, from, at, to))) {
          return true;
        }
      }
    }
    return !exact;
  }

  /** Spares later calls the pass over a long list; see {@link TextCheck#prepare}. */
  synchronized void prepare(boolean mayRead) {
    if (isShort || !list.hasUtf8()) {
      return;
    }
    if (mayRead) {
      readList();
    } else {
      characters.set(0, Character.MAX_VALUE + 1);
      read = true;
    }
  }

  private void readList() {
    if (read) {
      return;
    }
    PatternReader reader = patterns.newReader();
    for (int number = 0; number < patterns.blocks(); number++) {
      patterns.read(number, reader);
      PatternBlock block = reader.written();
      for (int i = 0; i < block.size(); i++) {
        if (isShort || !block.isAscii(i)) {
          add(fold(new String(block.bytes(), block.start(i), block.length(i), UTF_8)));
        }
      }
    }
    read = true;
  }

  private void add(String pattern) {
    for (int at = 0; at < pattern.length(); at++) {
      char character = pattern.charAt(at);
      characters.set(character);
      if (isShort && (character >= 0x80 || list.has(character))) {
        int to = Math.min(pattern.length(), at + 1 + NEIGHBOURS);
        contexts.add(key(pattern, Math.max(0, at - NEIGHBOURS), at, to));
      }
    }
  }

  private static String key(String text, int from, int at, int to) {
    return Integer.toString(at - from).concat(text.substring(from, to));
  }

  private String fold(String text) {
    char[] folded = text.toCharArray();
    for (int i = 0; i < folded.length; i++) {
      folded[i] = fold(folded[i]);
    }
    return new String(folded);
  }

  private char fold(char character) {
    return patterns.rules().ignoreCase()
        ? Character.toLowerCase(Character.toUpperCase(character))
        : character;
  }
}
