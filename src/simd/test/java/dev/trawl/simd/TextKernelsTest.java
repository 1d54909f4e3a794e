package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.internal.kernel.BytePairs;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.VectorKernels.LineCounts;
import dev.trawl.internal.pattern.LineSyntax;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.Utf8;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TextKernelsTest extends Comparison {
  /** Every length up to three of the widest vectors, and some around larger steps. */
  private static final int[] LENGTHS =
      IntStream.concat(IntStream.rangeClosed(0, 194), IntStream.of(255, 256, 257, 4095, 20_001))
          .toArray();

  private static final String MARK = "\u00ef\u00bb\u00bf";

  @Test
  void findsAndCountsTerminators() {
    for (int length : LENGTHS) {
      compare(
          length,
          data -> {
            int from = data.between(0, 70);
            int to = from + length;
            byte[] text = data.text(to, "\n", "\0", "\u008a", "x".repeat(data.between(1, 150)));
            assertTerminators(text, from, to, Terminators.NEWLINE, '\n');
            assertTerminators(text, from, to, Terminators.NEWLINE_OR_NUL, '\0');
          });
    }
  }

  @Test
  void findsATerminatorAtEveryPlaceAndNoneBeyondTheEnd() {
    for (int place = 0; place < 300; place++) {
      byte[] text = new byte[260 + FilterScanner.PADDING];
      text[place] = '\n';
      assertTerminators(text, 0, 260, Terminators.NEWLINE, '\n');
    }
  }

  @Test
  void findsNamesInEitherCase() {
    for (int length : LENGTHS) {
      compare(
          length,
          data -> {
            byte[] text = data.text(length, 256);
            for (int at = 0; at < length; at++) {
              text[at] = (byte) "aAbB,".charAt(data.between(0, 4));
            }
            String name = "aBba".substring(data.between(0, 3));
            Matcher expected =
                Pattern.compile("(?i)" + name + ",").matcher(new String(text, 0, length, UTF_8));
            assertThat(kernels.indexOfName(text, 0, length, name.getBytes(UTF_8)))
                .isEqualTo(expected.find() ? expected.start() : length);
          });
    }
  }

  @Test
  void findsPairsOfBytes() {
    for (int length : LENGTHS) {
      compare(
          length,
          data -> {
            int from = data.between(0, 70);
            int to = from + length;
            byte[] text = data.text(to, 256);
            BytePairs pairs = new BytePairs();
            for (int groups = data.between(1, 8); groups > 0; groups--) {
              int second = data.between(0, 1) == 0 ? BytePairs.LEAD : BytePairs.CONTINUATION;
              pairs.add(BytePairs.setOf(data.between(0, 255), data.between(0, 255)), second);
            }
            for (int at = from; at <= to; at++) {
              int expected = pairs.find(text, at, to);
              assertThat(kernels.indexOf(text, at, to, pairs)).isEqualTo(expected);
              at = expected;
            }
          });
    }
  }

  @Test
  void foldsKnownCharactersAndStopsAtOthers() {
    char[] known = new char[1 << 16];
    String letters = "éÉЖжΣςԱᲐẠⒶꙀＡ，—";
    String lowered = new String(foldInJava(Utf8.encode(letters)), UTF_8);
    for (int i = 0; i < letters.length(); i++) {
      known[letters.charAt(i)] = lowered.charAt(i);
    }
    int[] alphabet = (letters + "aZ 語한😀").codePoints().toArray();
    for (String unknown : List.of("Я", "\u212a", "𐐀")) {
      for (int length : LENGTHS) {
        compare(
            length,
            data -> {
              StringBuilder characters = new StringBuilder();
              for (int i = 0; i <= length; i++) {
                characters.appendCodePoint(alphabet[data.between(0, alphabet.length - 1)]);
              }
              byte[] whole = Utf8.encode(characters.toString());
              for (int i = 0; i < length / 16; i++) {
                whole[data.between(0, length)] = (byte) (i % 2 == 0 ? 'Q' : 0xff);
              }
              // The end may cut a character, whose other bytes follow it.
              byte[] text = Arrays.copyOf(whole, length + 4 + FilterScanner.PADDING);
              byte[] expected = foldInJava(Arrays.copyOf(text, length));
              byte[] folded = new byte[text.length];
              assertThat(kernels.foldCase(text, 0, length, folded, 0, known)).isEqualTo(length);
              assertThat(Arrays.copyOf(folded, length)).isEqualTo(expected);
              byte[] stop = Utf8.encode(unknown);
              System.arraycopy(stop, 0, text, length, stop.length);
              assertThat(kernels.foldCase(text, 0, length + 4, folded, 0, known)).isEqualTo(length);
              assertThat(Arrays.copyOf(folded, length)).isEqualTo(expected);
            });
      }
    }
  }

  @Test
  void foldsOnlyAsciiLetters() {
    for (int length : LENGTHS) {
      compare(
          length,
          data -> {
            int from = data.between(0, 70);
            int to = from + length;
            byte[] text = data.text(to, 256);
            assertFolds(text, from, to, data.between(0, 70));
          });
    }
  }

  @Test
  void splitsLinesAsLineSyntaxDoes() {
    for (int length : LENGTHS) {
      compare(
          length,
          data -> {
            String word = "w".repeat(data.between(1, 90));
            byte[] text = data.text(length, "\n", "\n", "\r\n", "\r", "\0", MARK, "\u00ef", word);
            for (Terminators each : new Terminators[] {Terminators.NEWLINE, Terminators.NUL}) {
              assertSplits(text, length, new LineSyntax(each, true, false));
              assertSplits(text, length, new LineSyntax(each, false, false));
            }
          });
    }
  }

  @Test
  void refusesTextWithoutPadding() {
    byte[] text = new byte[FilterScanner.PADDING];
    assertThatThrownBy(() -> kernels.count(text, 0, 1, (byte) 0, (byte) 0))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  private void assertTerminators(byte[] text, int from, int to, Terminators java, char second) {
    assertThat(kernels.indexOf(text, from, to, java.usual(), (byte) second))
        .isEqualTo(java.find(text, from, to));
    assertThat(kernels.count(text, from, to, java.usual(), (byte) second))
        .isEqualTo(java.count(text, from, to));
  }

  private void assertFolds(byte[] text, int from, int to, int offset) {
    byte[] expected = new byte[offset + to - from];
    for (int at = from; at < to; at++) {
      byte value = text[at];
      expected[offset + at - from] = value >= 'A' && value <= 'Z' ? (byte) (value + 32) : value;
    }
    byte[] folded = new byte[expected.length + FilterScanner.PADDING];
    assertThat(kernels.foldCase(text, from, to, folded, offset, null)).isEqualTo(to);
    assertThat(Arrays.copyOf(folded, expected.length)).isEqualTo(expected);
  }

  private static byte[] foldInJava(byte[] text) {
    return FoldedText.of(text, new MatchRules(true, MatchRules.Boundary.NONE, false));
  }

  private void assertSplits(byte[] text, int length, LineSyntax syntax) {
    PatternBlock java = new PatternBlock();
    System.arraycopy(text, 0, java.buffer(length), 0, length);
    syntax.parse(java, length);

    int room = syntax.terminators().count(text, 0, length) + 1;
    PatternRanges ranges = new PatternRanges(text, new int[room], new int[room], room);
    int[] lines = new int[room];
    assertThat(
            kernels.splitLines(
                length, syntax.terminators().usual(), syntax.lenient(), ranges, lines))
        .isEqualTo(new LineCounts(java.lineCount(), java.size()));
    for (int i = 0; i < java.size(); i++) {
      assertThat(new int[] {ranges.starts()[i], ranges.ends()[i], lines[i]})
          .as(() -> new String(text, 0, length, ISO_8859_1))
          .isEqualTo(new int[] {java.start(i), java.start(i) + java.length(i), java.id(i)});
    }
  }
}
