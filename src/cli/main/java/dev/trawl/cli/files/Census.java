package dev.trawl.cli.files;

import org.jspecify.annotations.Nullable;

/**
 * How much a search has to read.
 *
 * @param storedBytes the size of the inputs as they are stored, or -1 if one of them is a stream
 */
public record Census(long files, long storedBytes) {
  /**
   * Walks the folders again, without opening a file or printing a warning.
   *
   * @param shard the share of the inputs to count, or null for all
   */
  public static Census of(Operands operands, @Nullable Shard shard) {
    Iterable<Operand> all = operands::silentIterator;
    long files = 0;
    long bytes = 0;
    boolean hasStream = false;
    for (var each = shard == null ? all.iterator() : shard.of(all, false, false);
        each.hasNext(); ) {
      long share = each.next().storedShare();
      files++;
      bytes += share;
      hasStream |= share == Operand.STREAM;
    }
    return new Census(files, hasStream ? -1 : bytes);
  }
}
