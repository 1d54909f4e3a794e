package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AlignerTest {
  private static final Pattern RUN = Pattern.compile("(\\d+)(\\D)");

  @Test
  void aGapComesAsEarlyAsItCan() {
    assertThat(cigar("ACGGGTCA", "ACGGTCA", 1, false)).isEqualTo("2=1I5=");
    assertThat(cigar("ACGGTCA", "ACGGGTCA", 1, false)).isEqualTo("2=1D5=");
    assertThat(cigar("ACNT", "ACNT", 1, true)).isEqualTo("2=1X1=");
  }

  @Test
  void aCigarSpellsAnAlignmentWithTheFewestEditsAndGaps() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      boolean degenerate = random.nextBoolean();
      String pattern = Trial.letters(random, "AACCGTNR", 1 + random.nextInt(20));
      String text = Trial.letters(random, "AACCGTN", 1 + random.nextInt(20));
      int least = NaiveSites.costs(pattern, text, degenerate, 40)[text.length()];
      String steps =
          RUN.matcher(cigar(pattern, text, least / NaiveSites.EDIT, degenerate))
              .replaceAll(run -> run.group(2).repeat(Integer.parseInt(run.group(1))));
      int i = 0;
      int j = 0;
      int cost = 0;
      for (int at = 0; at < steps.length(); at++) {
        char step = steps.charAt(at);
        boolean gap = step == 'I' || step == 'D';
        if (!gap) {
          assertThat(step == '=')
              .isEqualTo(Naive.allows(pattern.charAt(i), text.charAt(j), degenerate));
        }
        i += step == 'D' ? 0 : 1;
        j += step == 'I' ? 0 : 1;
        cost += step == '=' ? 0 : NaiveSites.EDIT + (gap ? 1 : 0);
      }
      assertThat(new int[] {i, j, cost}).containsExactly(pattern.length(), text.length(), least);
    }
  }

  private static String cigar(String pattern, String text, int edits, boolean degenerate) {
    return Aligner.cigar(pattern.getBytes(US_ASCII), text.getBytes(US_ASCII), edits, degenerate);
  }
}
