package dev.trawl.seq;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The definition of a hit, written for clarity alone. */
final class Naive {
  private static final String LETTERS = "ACGTRYSWKMBDHVN";
  private static final String COMPLEMENTS = "TGCAYRSWMKVHDBN";
  private static final List<String> MEANINGS =
      List.of("A C G T AG CT CG AT GT AC CGT AGT ACT ACG ACGT".split(" ", -1));

  private Naive() {}

  record Hit(int pattern, String probe, boolean reversed, int start, int end, String matched) {}

  static String fold(String letters) {
    return letters.toUpperCase(Locale.ROOT).replace('U', 'T');
  }

  static String reverseComplement(String letters) {
    StringBuilder result = new StringBuilder();
    letters.chars().forEach(c -> result.append(COMPLEMENTS.charAt(LETTERS.indexOf(c))));
    return result.reverse().toString();
  }

  static List<Hit> hits(List<String> patterns, String sequence, Query query) {
    String text = fold(query.circular() ? sequence + sequence : sequence);
    List<Hit> hits = new ArrayList<>();
    for (int start = 0; start < sequence.length(); start++) {
      for (int index = 0; index < patterns.size(); index++) {
        String pattern = patterns.get(index);
        int length = query.k() == 0 ? pattern.length() : query.k();
        if (start + length > text.length()) {
          continue;
        }
        String window = text.substring(start, start + length);
        List<String> strands = List.of(window, reverseComplement(window));
        boolean[] done = {false, !query.bothStrands()};
        for (int at = 0; at + length <= pattern.length(); at++) {
          String probe = pattern.substring(at, at + length);
          for (int strand = 0; strand < 2; strand++) {
            if (!done[strand] && matches(fold(probe), strands.get(strand), query)) {
              hits.add(
                  new Hit(index, probe, strand == 1, start, start + length, strands.get(strand)));
              done[strand] = true;
            }
          }
        }
      }
    }
    return hits;
  }

  private static boolean matches(String probe, String window, Query query) {
    int differences = 0;
    for (int i = 0; i < probe.length() && differences <= query.substitutions(); i++) {
      boolean same =
          query.degenerate()
              ? MEANINGS.get(LETTERS.indexOf(probe.charAt(i))).indexOf(window.charAt(i)) >= 0
              : probe.charAt(i) == window.charAt(i);
      differences += same ? 0 : 1;
    }
    return differences <= query.substitutions();
  }
}
