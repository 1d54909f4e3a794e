package dev.trawl.internal.input;

import java.util.BitSet;

/**
 * Tells a source which values cannot match, so that it need not repeat them in record after record.
 * A record has the same matches without such a value. Thread-safe.
 */
public interface Sieve {
  /** The numbers of the table's values that may have a match, of which some may have none. */
  BitSet mayMatch(RecordTable table);
}
