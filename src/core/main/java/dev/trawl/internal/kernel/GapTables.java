package dev.trawl.internal.kernel;

/**
 * How {@link VectorKernels#foldGaps} folds. Each of the three bytes may be {@link #NO_BYTE}.
 *
 * @param wide for each character below U+10000, its folded form if that has the same length; a
 *     space if it is part of a gap; and otherwise less than a space
 * @param wordsOnly whether all ASCII but letters and digits is part of a gap, or only white space
 * @param lineEnd a byte that is kept, and is never part of a gap; {@code otherLineEnd} is another
 * @param refused an ASCII byte that is left to the caller
 * @param maps whether every edit must be recorded. If not, only the last one is sure to be
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record GapTables(
    char[] wide,
    boolean wordsOnly,
    boolean ignoreCase,
    byte lineEnd,
    byte otherLineEnd,
    byte refused,
    boolean maps) {
  public static final byte NO_BYTE = -1;
}
