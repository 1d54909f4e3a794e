package dev.trawl.internal.base;

import dev.trawl.spi.Table;
import java.util.List;

/** A built structure that a device can scan for. Devices tell them apart by identity. */
public interface Loadable {
  /** Its tables, shrunk or divided so that no array exceeds {@code largestArrayBytes}. */
  List<Table> tablesWithin(long largestArrayBytes);

  /** Throws if the tables may have changed while a device copied them, as a mapped file can. */
  default void requireUnchanged() {}

  /** Whether its tables are each a {@link dev.trawl.spi.BaseTable}. */
  default boolean readsBases() {
    return false;
  }
}
