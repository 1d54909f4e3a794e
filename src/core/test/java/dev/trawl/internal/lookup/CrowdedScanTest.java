package dev.trawl.internal.lookup;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.kernel.LookupKernels;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrowdedScanTest {
  private static final String PATTERN = "abba";

  /** In a text of two letters, many of the places where spans are joined read as the pattern. */
  @ParameterizedTest
  @ValueSource(ints = {3, 30, 50_000})
  void findsTheMatchesAroundTheCandidatesAndNoOthers(int widestGap) {
    Random random = new Random(widestGap);
    StringBuilder text = new StringBuilder();
    random.ints(100_000, 'a', 'c').forEach(text::appendCodePoint);
    byte[] bytes = Arrays.copyOf(text.toString().getBytes(US_ASCII), text.length() + Bytes.PADDING);
    LookupKernels.Range range = new LookupKernels.Range(bytes, 0, text.length(), text.length());
    PatternSet set = new PatternSet(MatchRules.EXACT);
    set.add(Arrays.copyOf(PATTERN.getBytes(US_ASCII), Bytes.PADDING), 0, PATTERN.length(), 1);
    Automaton crowded =
        Automaton.build(set, Engine.DFA, Workload.unsampled(0), Sizes.MIB, Settings.defaults());

    List<Integer> found = new ArrayList<>();
    CrowdedScan scan = new CrowdedScan((start, pattern) -> found.add(start));
    TreeSet<Integer> expected = new TreeSet<>();
    for (int at = text.length() - 1; at >= 0; at -= 1 + random.nextInt(widestGap)) {
      scan.addCandidate(at, range, crowded);
      for (int start = at - PATTERN.length(); start <= at; start++) {
        if (start >= 0 && text.indexOf(PATTERN, start) == start) {
          expected.add(start);
        }
      }
    }
    scan.scan(range, crowded);

    assertThat(found).isSorted().doesNotHaveDuplicates();
    found.forEach(expected::remove);
    assertThat(expected).isEmpty();
    assertThat(found).allMatch(start -> text.indexOf(PATTERN, start) == start);
  }
}
