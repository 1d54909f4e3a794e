package dev.trawl.internal.kernel;

import dev.trawl.spi.FilterTables;
import org.jspecify.annotations.Nullable;

/**
 * What one thread needs to add patterns to a gate. The gate's front and shortcuts are set at once;
 * the hashes for its words and for the window table go to two buffers of the same depth.
 *
 * @param lengthClasses {@link #CLASS_INTS} numbers for each length up to 64: the window, or 0 for a
 *     length that is not this gate's; the class's first rotation; and that rotation's offset
 * @param surprises the rarity of each pair of bytes, as negative log probability, or null to take
 *     every pattern's first window
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record GateFill(
    FilterTables.Gate gate,
    GateShortcuts shortcuts,
    int[] lengthClasses,
    byte @Nullable [] surprises,
    HashBuffer grams,
    HashBuffer windows) {
  public static final int CLASS_INTS = 3;
}
