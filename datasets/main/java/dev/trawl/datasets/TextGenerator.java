package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Makes lines and values of one kind by joining tokens from a table, which is fast. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer is from ByteBuffer.allocate.
final class TextGenerator {
  /** Letters that no line or value holds, in either case. */
  static final String RESERVED = "qxz";

  private static final int TOKENS = 1 << 16;
  private static final int VOCABULARY = 20_000;
  private static final String LATIN = "etaoinshrdlcumwfgypbvkj";
  private static final String CYRILLIC = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэф";
  private static final List<byte[]> LOG_KEYS =
      List.of(utf8(" INFO gateway: action=allow src="), utf8(" host="), utf8(" user="));

  private final TextKind kind;
  private final byte[][] tokens;
  private final byte[][] folders = new byte[4][];

  TextGenerator(TextKind kind, SplittableRandom random) {
    this.kind = kind;
    tokens =
        switch (kind) {
          case LATIN -> zipf(rank -> word(random, LATIN, 2, 9) + " ");
          case CYRILLIC -> zipf(rank -> word(random, CYRILLIC, 2, 9) + " ");
          case CHINESE -> {
            StringBuilder han = new StringBuilder();
            random.ints(4000, 0x4e00, 0x9fa6).forEach(han::appendCodePoint);
            String alphabet = han.toString();
            yield zipf(rank -> word(random, alphabet, 1, 3) + (rank % 8 == 7 ? "，" : ""));
          }
          case DIGITS -> table(i -> String.valueOf(random.nextInt(100_000, 200_000)).substring(1));
          case HEX -> table(i -> HexFormat.of().toHexDigits((short) i));
          case LOGS -> table(i -> i % 2 == 0 ? i / 256 + "." : word(random, LATIN, 3, 8) + "-");
          case PATHS -> table(i -> word(random, LATIN, 3, 6) + "/_.-".charAt(i % 4));
        };
    for (int i = 0; i < folders.length; i++) {
      StringBuilder folder = new StringBuilder("/srv/data/");
      while (folder.length() < SweepData.LONGEST) {
        folder.append(word(random, LATIN, 3, 9)).append('/');
      }
      folders[i] = utf8(folder.toString());
    }
  }

  /** Appends {@code length} bytes, and the rest of the last character. */
  void value(SplittableRandom random, int length, ByteBuffer out) {
    int end = out.position() + length;
    if (kind == TextKind.PATHS) {
      out.put(folders[random.nextInt(folders.length)], 0, length / 2);
    }
    while (out.position() < end) {
      out.put(tokens[random.nextInt(TOKENS)]);
    }
    out.position(boundary(out.array(), end, out.position()));
  }

  /** Appends a line, without its end. */
  void line(SplittableRandom random, ByteBuffer out) {
    switch (kind) {
      case LATIN, CYRILLIC, CHINESE, PATHS -> value(random, random.nextInt(40, 120), out);
      case DIGITS -> fields(random, 8, 4, 12, ',', out);
      case HEX -> fields(random, 2, 32, 32, ' ', out);
      case LOGS -> {
        out.put(utf8("2026-03-01T12:" + random.nextInt(10, 60) + ":" + random.nextInt(10, 60)));
        for (byte[] key : LOG_KEYS) {
          value(random, random.nextInt(8, 24), out.put(key));
        }
      }
    }
  }

  /** The first start of a character from {@code at} on, or {@code end}. */
  static int boundary(byte[] text, int at, int end) {
    int next = at;
    while (next < end && (text[next] & 0xc0) == 0x80) {
      next++;
    }
    return next;
  }

  private void fields(
      SplittableRandom random, int count, int least, int most, char separator, ByteBuffer out) {
    for (int i = 0; i < count; i++) {
      value(random, random.nextInt(least, most + 1), i == 0 ? out : out.put((byte) separator));
    }
  }

  /** A word in which the alphabet's first letters are the commonest. */
  static String word(SplittableRandom random, String alphabet, int least, int most) {
    StringBuilder word = new StringBuilder();
    for (int left = random.nextInt(least, most + 1); left > 0; left--) {
      word.append(alphabet.charAt(random.nextInt(1 + random.nextInt(alphabet.length()))));
    }
    return word.toString();
  }

  /** A table in which a word's share is inverse to its rank. */
  private static byte[][] zipf(IntFunction<String> word) {
    List<byte[]> words = IntStream.range(0, VOCABULARY).mapToObj(i -> utf8(word.apply(i))).toList();
    byte[][] table = new byte[TOKENS][];
    Arrays.setAll(table, i -> words.get((int) Math.pow(VOCABULARY, (double) i / TOKENS) - 1));
    return table;
  }

  private static byte[][] table(IntFunction<String> token) {
    return IntStream.range(0, TOKENS).mapToObj(i -> utf8(token.apply(i))).toArray(byte[][]::new);
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }
}
