package dev.trawl.internal.lookup;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookupCursorTest {
  private static final int STEP = 8 * Sizes.KIB;
  private static final int MOST_WAITING = 64;

  /** A long step that ends in dense text has too many occurrences, and is taken again in parts. */
  @ParameterizedTest
  @ValueSource(ints = {1, 60, 5000})
  void findsRunsOfMatchesBetweenTextWithoutCandidates(int run) {
    StringBuilder lines = new StringBuilder();
    List<Integer> expected = new ArrayList<>();
    for (int gap : new int[] {3_000, 20_000, 0, 9_000}) {
      lines.append("no candidate\n".repeat(gap));
      for (int i = 0; i < run; i++) {
        expected.add(lines.length());
        lines.append("hit\n");
      }
    }
    int length = lines.length();
    byte[] text = Arrays.copyOf(lines.toString().getBytes(US_ASCII), length + Bytes.PADDING);

    try (PatternSpool list = new PatternSpool(Sizes.MIB, Sizes.KIB)) {
      list.add("hit".getBytes(US_ASCII), 0, 3);
      Patterns patterns = Patterns.survey(list.finish(), MatchRules.EXACT, 1);
      Lookup lookup =
          LookupBuilder.build(
              patterns, null, Workload.unsampled(length), Sizes.MIB, Settings.defaults());
      FilterScanner scanner =
          ListShapes.lineScanner(patterns.histogram(), Terminators.NEWLINE, length);
      LookupCursor cursor = new LookupCursor(MOST_WAITING);
      cursor.reset(
          new LoadedLookup(lookup, scanner, STEP, (bytes, candidates, nanos) -> {}),
          text,
          0,
          length);

      List<Integer> found = new ArrayList<>();
      for (int at = cursor.seek(0, length);
          at != LookupCursor.END;
          at = cursor.seek(at + 1, length)) {
        found.add(at);
      }
      assertThat(found).isEqualTo(expected);
    }
  }
}
