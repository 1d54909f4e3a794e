package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Match;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.indicator.FeedLine;
import dev.trawl.internal.indicator.Indicator;
import dev.trawl.internal.indicator.IndicatorTable;
import dev.trawl.internal.indicator.TokenScanner;
import dev.trawl.internal.kernel.IndicatorKernels;
import dev.trawl.internal.kernel.PatternRanges;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The comparisons of the indicators' kernels with Java, for seeded and for fuzzed data. */
final class Tokens {
  static final MatchRules RULES =
      new MatchRules(false, MatchRules.Boundary.WORD, false, false, 0, true);

  private Tokens() {}

  /** A table of those entries of the lines that are indicators. */
  static IndicatorTable tableOf(List<String> lines) {
    List<byte[]> entries = new ArrayList<>();
    for (String line : lines) {
      String bytes = new String(line.getBytes(UTF_8), ISO_8859_1);
      for (String entry : FeedLine.parse(bytes, FeedLine.Kind.LINE).entries()) {
        entries.add(entry.getBytes(ISO_8859_1));
      }
    }
    IndicatorTable table = new IndicatorTable(entries.size(), RULES, id -> entries.get(id - 1));
    for (int i = 0; i < entries.size(); i++) {
      Indicator indicator = Indicator.parse(entries.get(i), RULES);
      if (indicator != null) {
        table.add(indicator, i + 1);
      }
    }
    table.finish();
    return table;
  }

  /** Checks that the kernel loses no match of a padded text, and returns how many there are. */
  static int compareMatches(IndicatorKernels kernels, IndicatorTable table, byte[] text, int from) {
    int to = text.length - Bytes.PADDING;
    List<Match> plain = new ArrayList<>();
    List<Match> marked = new ArrayList<>();
    new TokenScanner(table, (start, end, id) -> plain.add(new Match(start, end, id)))
        .scan(null, text, from, to, to);
    new TokenScanner(table, (start, end, id) -> marked.add(new Match(start, end, id)))
        .scan(kernels, text, from, to, to);
    assertThat(marked).isEqualTo(plain);
    return plain.size();
  }

  /** Checks what Java and the kernel make of a line, and returns whether the kernel read it. */
  static boolean compareEntry(IndicatorKernels kernels, byte[] line) {
    byte[] bytes = Arrays.copyOf(line, line.length + Bytes.PADDING);
    Arrays.fill(bytes, line.length, bytes.length, (byte) 'a');
    PatternRanges range = new PatternRanges(bytes, new int[1], new int[] {line.length}, 1);
    long[] key = new long[1];
    boolean read = kernels.keyEntries(range, key) == 0;
    byte[] entry = Arrays.copyOfRange(bytes, range.starts()[0], range.ends()[0]);
    String text = new String(line, ISO_8859_1);
    for (FeedLine.Kind kind : FeedLine.Kind.values()) {
      List<String> entries = FeedLine.parse(text, kind).entries();
      assertThat(String.join("", entries).length()).as(text).isLessThanOrEqualTo(line.length);
      for (String each : entries) {
        assertThat(FeedLine.parse(each, FeedLine.Kind.VALUE).entries())
            .as(text)
            .containsExactly(each);
      }
      if (read) {
        assertThat(entries).as(text).containsExactly(new String(entry, ISO_8859_1));
      }
    }
    if (read) {
      Indicator indicator = Indicator.parse(entry, RULES);
      assertThat(indicator).as(text).isNotNull();
      assertThat(key[0]).as(text).isIn(indicator.key(), IndicatorKernels.PLAIN_URL);
    } else {
      assertThat(entry).as(text).isEqualTo(line);
    }
    return read;
  }
}
