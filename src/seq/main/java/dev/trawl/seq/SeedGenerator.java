package dev.trawl.seq;

import dev.trawl.internal.base.Bytes;

/**
 * Derives a probe's seeds by the pigeonhole principle: of N + 1 pieces, N substitutions leave one
 * unchanged. With one substitution, a match of ACGTTGCA contains ACGT or TGCA. Each piece gives its
 * most informative window, with its IUPAC codes expanded: ACRT gives ACAT and ACGT. The number of
 * expansions is capped, so it does not grow with the number of codes.
 */
final class SeedGenerator {
  private static final int LONGEST_SEED = 32;
  private static final int MAX_EXPANSIONS = 64;

  /** A window with this much information rarely occurs by chance, so more is not useful. */
  private static final int ENOUGH_INFORMATION = 20 * Bases.INFORMATION_OF_BASE;

  /** Receives a seed that lies {@code offset} letters into its probe. */
  interface Visitor {
    void seed(int probe, int offset, byte[] bytes, int start, int length);
  }

  private final Probes probes;
  private final Visitor visitor;
  private final byte[] expansion = new byte[LONGEST_SEED + Bytes.PADDING];

  SeedGenerator(Probes probes, Visitor visitor) {
    this.probes = probes;
    this.visitor = visitor;
  }

  void generate(int probe) {
    byte[] letters = probes.letters(probe);
    int start = probes.start(probe);
    int length = probes.length(probe);
    int pieces = probes.query().substitutions() + 1;
    if (probes.query().degenerate()) {
      generateDegenerate(probe, pieces);
    } else if (pieces == 1) {
      visitor.seed(probe, 0, letters, start, length);
    } else {
      for (long piece = 0; piece < pieces; piece++) {
        int from = (int) (length * piece / pieces);
        int to = (int) (length * (piece + 1) / pieces);
        visitor.seed(probe, from, letters, start + from, Math.min(to - from, LONGEST_SEED));
      }
    }
  }

  /** Pieces have equal information and not equal length, so that none is all Ns. */
  private void generateDegenerate(int probe, int pieces) {
    byte[] letters = probes.letters(probe);
    int from = probes.start(probe);
    int end = from + probes.length(probe);
    int remaining = 0;
    for (int at = from; at < end; at++) {
      remaining += Bases.information(letters[at], true);
    }
    for (int left = pieces; left > 1; left--) {
      int kept = remaining - remaining / left;
      int to = from;
      do {
        remaining -= Bases.information(letters[to++], true);
      } while (remaining > kept && end - to >= left);
      expandBestWindow(probe, from, to);
      from = to;
    }
    expandBestWindow(probe, from, end);
  }

  private void expandBestWindow(int probe, int from, int to) {
    byte[] letters = probes.letters(probe);
    int bestStart = from;
    int bestLength = 1;
    int bestScore = 0;
    for (int start = from;
        start < to && bestScore < ENOUGH_INFORMATION * MAX_EXPANSIONS - 1;
        start++) {
      int information = 0;
      int expansions = 1;
      for (int at = start; at < Math.min(to, start + LONGEST_SEED); at++) {
        expansions *= choices(letters[at]);
        if (expansions > MAX_EXPANSIONS) {
          break;
        }
        information += Bases.information(letters[at], true);
        int score = Math.min(information, ENOUGH_INFORMATION) * MAX_EXPANSIONS - expansions;
        if (score > bestScore) {
          bestScore = score;
          bestStart = start;
          bestLength = at + 1 - start;
        }
      }
    }
    expand(probe, bestStart, bestLength, 0);
  }

  private void expand(int probe, int start, int length, int done) {
    if (done == length) {
      visitor.seed(probe, start - probes.start(probe), expansion, 0, length);
      return;
    }
    for (int set = Bases.set(probes.letters(probe)[start + done]); set != 0; set &= set - 1) {
      expansion[done] = Bases.code(Integer.lowestOneBit(set));
      expand(probe, start, length, done + 1);
    }
  }

  private static int choices(byte code) {
    return Integer.bitCount(Bases.set(code));
  }
}
