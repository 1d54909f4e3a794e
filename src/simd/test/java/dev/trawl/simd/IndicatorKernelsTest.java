package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.indicator.IndicatorTable;
import dev.trawl.testing.FeedAndLog;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class IndicatorKernelsTest extends Comparison {
  static final List<String> FEED =
      List.of("1.1.1.1", "11.0.0.0/8", "a.a", "*.b.a", "a1.b/a", "a".repeat(32), "1".repeat(64));

  /** Entries that make the kernel mark more. */
  static final List<String> RARE = List.of(".b", "::1", "1::/16", "ffff::/16", "xn--tda.a");

  static final String[] PIECES = {
    "1",
    "1.",
    "11.",
    "1.1.1.1",
    ".",
    "..",
    "a",
    "A.",
    "b",
    ".a",
    "-",
    "_",
    ":",
    "::",
    "1:",
    "ffff:",
    "::ffff:101:101",
    " ",
    " ",
    "/",
    "\u00c3\u00bc",
    "\u00e4\u00b8\u00ad",
    "\u00e2\u0080\u009c",
    "\u00ff",
    "a".repeat(32),
    "1".repeat(32)
  };

  private static final String[] LINE_PIECES = {
    "0.0.0.0 ",
    "http://",
    "a.b/",
    "http://1.2.3.4/",
    "#",
    "%2F",
    "127.0.0.1 ",
    "||",
    "^",
    "a",
    "B",
    ".",
    "[.]",
    "-",
    "1",
    "1.2.3.4",
    "255.",
    "256",
    "/",
    "/8",
    "/32",
    "3",
    " #",
    " ;",
    " ",
    ",",
    "\t",
    "localhost.localdomain",
    "a.b",
    "f".repeat(32),
    "\u00c3\u00bc"
  };

  @Test
  void theMarkedRunsHoldEveryMatchOfALog() {
    compare(
        "log",
        data -> {
          FeedAndLog sweep = new FeedAndLog(data.between(0, 1 << 30), 80, 600);
          byte[] text = Arrays.copyOf(sweep.log(), sweep.log().length + Bytes.PADDING);
          assertThat(
                  Tokens.compareMatches(
                      kernels.indicators(), Tokens.tableOf(sweep.lines()), text, 0))
              .isPositive();
          assertThat(sweep.lines())
              .filteredOn(line -> Tokens.compareEntry(kernels.indicators(), line.getBytes(UTF_8)))
              .isNotEmpty();
        });
  }

  @Test
  void andOfTextThatIsMadeOfPartsOfTokens() {
    for (List<String> feed : List.of(FEED, RARE)) {
      IndicatorTable table = Tokens.tableOf(feed);
      compare(
          feed,
          data -> {
            for (int length : new int[] {8, 63, 64, 128, 2048, data.between(50_000, 60_000)}) {
              int from = data.between(0, 1);
              Tokens.compareMatches(
                  kernels.indicators(), table, data.text(from + length, PIECES), from);
            }
          });
    }
  }

  @Test
  void aLineThatGetsAKeyIsReadAsJavaReadsIt() {
    compare(
        "lines",
        data -> {
          for (int i = 0; i < 2000; i++) {
            StringBuilder line = new StringBuilder();
            for (int left = data.between(0, 5); left > 0; left--) {
              line.append(LINE_PIECES[data.between(0, LINE_PIECES.length - 1)]);
            }
            Tokens.compareEntry(kernels.indicators(), line.toString().getBytes(ISO_8859_1));
          }
        });
  }
}
