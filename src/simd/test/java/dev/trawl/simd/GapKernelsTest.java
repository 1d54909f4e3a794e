package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.GapTables;
import dev.trawl.internal.kernel.NgramArrays;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.MatchRules.Boundary;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.TextNormalizer;
import dev.trawl.testing.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GapKernelsTest extends Comparison {
  private static final List<MatchRules> RULES =
      List.of(
          new MatchRules(false, Boundary.NONE, false, true, 0),
          new MatchRules(true, Boundary.LINE, false, true, 0),
          new MatchRules(true, Boundary.WORD, false, false, 2),
          new MatchRules(true, Boundary.WORD, false, true, 2));

  private static final String[] PARTS =
      Stream.concat(
              Stream.of(
                      "Word",
                      "@AZ[`az{/09:_",
                      "x".repeat(70),
                      " ",
                      " ",
                      " ".repeat(70),
                      "\t\u000b",
                      "\b\u000e",
                      "\n",
                      "\r\n",
                      "\r",
                      "\0",
                      "=",
                      "Жук",
                      "語",
                      "\u0e01\u0e48",
                      "\u3002",
                      "\u00a0",
                      "\u2019",
                      "\u3000",
                      "\u0301",
                      "\u0338",
                      "\u212a",
                      "😀")
                  .map(Scenario::utf8),
              // A lead byte alone, and two overlong forms.
              Stream.of("\303", "\301\241", "\340\203\251"))
          .toArray(String[]::new);

  @Test
  void foldsAsJavaDoes() {
    for (MatchRules rules : RULES) {
      for (int length : new int[] {0, 1, 31, 32, 33, 63, 64, 65, 130, 1000, 40_000}) {
        compare(
            rules + " " + length,
            data -> {
              int from = data.between(0, 70);
              byte[] text = data.text(from + length, PARTS);
              for (Terminators lineEnds : new Terminators[] {null, Terminators.NEWLINE_OR_NUL}) {
                TextNormalizer inJava = new TextNormalizer(rules, lineEnds);
                TextNormalizer inKernel = new TextNormalizer(rules, lineEnds);
                inJava.reset(from);
                inJava.append(text, from, from + length, null);
                inKernel.reset(from);
                inKernel.append(text, from, from + length, kernels);
                assertThat(Arrays.copyOf(inKernel.bytes(), inKernel.size()))
                    .isEqualTo(Arrays.copyOf(inJava.bytes(), inJava.size()));
                assertThat(starts(inKernel)).isEqualTo(starts(inJava));
              }
            });
      }
    }
  }

  @Test
  void foldsTheSameWithoutAMap() {
    for (MatchRules rules : RULES) {
      compare(
          rules.toString(),
          data -> {
            byte[] text = mostlyAscii(data, 20_000);
            TextNormalizer inJava = new TextNormalizer(rules, Terminators.NEWLINE);
            TextNormalizer inKernel = new TextNormalizer(rules, Terminators.NEWLINE);
            inJava.reset(3);
            inJava.append(text, 3, 20_000, null);
            inKernel.resetUnmapped(3);
            inKernel.append(text, 3, 20_000, kernels);
            assertThat(Arrays.copyOf(inKernel.bytes(), inKernel.size()))
                .isEqualTo(Arrays.copyOf(inJava.bytes(), inJava.size()));
          });
    }
  }

  @Test
  void aTextThatIsFoldedInPartsHasTheSamePositions() {
    for (MatchRules rules : RULES) {
      compare(
          rules.toString(),
          data -> {
            int end = 70_000;
            byte[] text = mostlyAscii(data, end);
            IntList edges = new IntList();
            edges.add(data.between(4, end - 1));
            TextNormalizer whole = new TextNormalizer(rules, null);
            whole.reset(3);
            whole.append(text, 3, edges.get(0), null);
            whole.append(text, edges.get(0), end, null);
            FoldedText parts = new FoldedText(rules, null);
            parts.reset(text, 3, end, edges);
            assertThat(IntStream.rangeClosed(0, parts.to()).map(parts::originalStart).toArray())
                .isEqualTo(starts(whole));
            assertThat(IntStream.rangeClosed(1, parts.to()).map(parts::originalEnd).toArray())
                .isEqualTo(
                    IntStream.rangeClosed(1, whole.size()).map(whole::originalEnd).toArray());
            assertThat(IntStream.rangeClosed(3, end).map(parts::fromOriginal).toArray())
                .isEqualTo(IntStream.rangeClosed(3, end).map(whole::folded).toArray());
          });
    }
  }

  @Test
  void listsNgramsAsJavaFoldsThem() {
    for (MatchRules rules : RULES.subList(2, 4)) {
      compare(
          rules.toString(),
          data -> {
            byte[] text = mostlyAscii(data, 20_000);
            IntList cuts = new IntList();
            for (int at = 0; at < 19_000; at += data.between(0, 90)) {
              cuts.add(at);
            }
            int[] starts = cuts.toArray();
            int[] ends = Arrays.copyOfRange(starts, 1, starts.length);
            PatternRanges written = new PatternRanges(text, starts, ends, ends.length);
            int listed = 0;
            for (int first = 0; first < written.count(); first++) {
              int next = compareNgrams(rules, written, first, data.between(1, 9));
              listed += next - first;
              first = next;
            }
            assertThat(listed).isGreaterThan(written.count() / 8);
          });
    }
  }

  /** Returns the pattern at which the kernel stops. Each pattern's line is its end. */
  private int compareNgrams(MatchRules rules, PatternRanges written, int first, int words) {
    NgramArrays out =
        new NgramArrays(words, Math.min(words, 3), new int[99], new int[99], new int[99], 0);
    TextNormalizer inKernel = new TextNormalizer(rules, null);
    VectorKernels.NgramsListed listed =
        inKernel.appendNgrams(kernels, written, written.ends(), first, out);
    List<String> found = new ArrayList<>();
    for (int i = 0; i < listed.count(); i++) {
      int start = out.starts()[i];
      found.add(out.lines()[i] + new String(inKernel.bytes(), start, out.ends()[i] - start, UTF_8));
    }

    List<String> expected = new ArrayList<>();
    TextNormalizer inJava = new TextNormalizer(rules, null);
    for (int i = first; i < listed.next(); i++) {
      inJava.reset(written.starts()[i]);
      inJava.append(written.bytes(), written.starts()[i], written.ends()[i], null);
      List<String> all =
          List.of(new String(inJava.bytes(), 0, inJava.size(), UTF_8).trim().split(" ", -1));
      assertThat(all.size()).isGreaterThanOrEqualTo(out.fewestWords());
      for (int end = Math.min(words, all.size()); end <= all.size(); end++) {
        expected.add(
            written.ends()[i] + String.join(" ", all.subList(Math.max(0, end - words), end)));
      }
    }
    assertThat(found).isEqualTo(expected);
    return listed.next();
  }

  /** Runs of ASCII that are longer than a vector, between runs of any of the parts. */
  private static byte[] mostlyAscii(Seeded data, int length) {
    byte[] text = data.text(length, "Word", "a", " ", ", ", "=", "\n", " ".repeat(40));
    for (int at = 0; at < length - 20; at += data.between(20, 200)) {
      System.arraycopy(data.text(20, PARTS), 0, text, at, data.between(1, 20));
    }
    return text;
  }

  @Test
  void goesOnUpToACharacterThatItsTableLacks() {
    char[] wide = new char[1 << 16];
    wide['Ж'] = 'ж';
    wide['\u2019'] = ' ';
    byte none = GapTables.NO_BYTE;
    byte[] text = Arrays.copyOf("A, Ж\u2019bé".getBytes(UTF_8), 11 + FilterScanner.PADDING);
    byte[] into = new byte[text.length];
    int[] edits = new int[30];
    GapTables tables = new GapTables(wide, true, true, none, none, none, true);
    assertThat(kernels.foldGaps(tables, text, 0, 11, into, false, edits, 0))
        .isEqualTo(new VectorKernels.GapsFolded(9, 2));
    assertThat(new String(into, 0, 6, UTF_8)).isEqualTo("a ж b");
    assertThat(edits).startsWith(0, 0, 0, 3, 2, 1, 8, 5, 1);
  }

  private static int[] starts(TextNormalizer folded) {
    return IntStream.rangeClosed(0, folded.size()).map(folded::originalStart).toArray();
  }
}
