package dev.trawl.internal.automaton;

import dev.trawl.internal.kernel.ChainedPatterns;
import dev.trawl.internal.pattern.PatternSet;
import dev.trawl.internal.text.Terminators;

/**
 * The patterns that start at one position are the longest of them and its prefixes. This links each
 * pattern to the longest other that is a prefix of it. Of equal patterns only the first is linked.
 */
public final class PrefixChains {
  public static final int NONE = -1;

  private static final int HAS_NEWLINE = 1;
  private static final int HAS_NUL = 2;

  private final PatternSet patterns;
  private final int[] shorter;
  private final int[] earliest;
  private final int[] size;

  /** Empty if no pattern holds any. */
  private final byte[] terminatorsHeld;

  private int anyTerminatorsHeld;

  PrefixChains(PatternSet patterns) {
    this.patterns = patterns;
    shorter = new int[patterns.size()];
    earliest = new int[patterns.size()];
    size = new int[patterns.size()];
    int total = patterns.totalBytes();
    boolean any = Terminators.NEWLINE_OR_NUL.find(patterns.bytes(), 0, total) < total;
    terminatorsHeld = new byte[any ? patterns.size() : 0];
    for (int pattern = 0; pattern < terminatorsHeld.length; pattern++) {
      int held =
          (holds(pattern, Terminators.NEWLINE) ? HAS_NEWLINE : 0)
              | (holds(pattern, Terminators.NUL) ? HAS_NUL : 0);
      terminatorsHeld[pattern] = (byte) held;
      anyTerminatorsHeld |= held;
    }
  }

  /** Adds a pattern, after its prefixes. Threads may add to different chains at once. */
  void link(int pattern, int prefix) {
    shorter[pattern] = prefix;
    size[pattern] = 1 + size(prefix);
    boolean first = prefix == NONE || patterns.id(pattern) < patterns.id(earliest[prefix]);
    earliest[pattern] = first ? pattern : earliest[prefix];
  }

  /** For a kernel that links patterns. */
  ChainedPatterns arrays() {
    return new ChainedPatterns(
        patterns.bytes(), patterns.bounds(), patterns.ids(), shorter, earliest, size);
  }

  public PatternSet patterns() {
    return patterns;
  }

  public int shorter(int pattern) {
    return shorter[pattern];
  }

  /** The pattern with the lowest ID in the chain from this one down. */
  public int earliest(int pattern) {
    return earliest[pattern];
  }

  /** How many patterns the chain from this one down holds. */
  public int size(int pattern) {
    return pattern == NONE ? 0 : size[pattern];
  }

  /** The {@link #size} of every pattern's chain. */
  public int[] sizes() {
    return size;
  }

  /** Whether the pattern holds one of the terminators, and so cannot lie within a line. */
  public boolean spansLines(int pattern, Terminators terminators) {
    return anyTerminatorsHeld != 0 && includesAny(terminators, terminatorsHeld[pattern]);
  }

  /** Whether {@link #spansLines} is true of any pattern. */
  public boolean anySpansLines(Terminators terminators) {
    return includesAny(terminators, anyTerminatorsHeld);
  }

  private static boolean includesAny(Terminators terminators, int held) {
    return held != 0
        && (((held & HAS_NEWLINE) != 0 && terminators.includes((byte) '\n'))
            || ((held & HAS_NUL) != 0 && terminators.includes((byte) 0)));
  }

  private boolean holds(int pattern, Terminators terminator) {
    int end = patterns.end(pattern);
    return terminator.next(patterns.bytes(), patterns.start(pattern), end) < end;
  }
}
