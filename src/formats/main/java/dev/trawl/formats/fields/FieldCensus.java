package dev.trawl.formats.fields;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which of a query's fields occur in an input, or a part of one, and which names occur instead. */
public final class FieldCensus {
  /** An error lists the names in the records that start in this much of an input. */
  private static final int LISTED_BYTES = 64 * Sizes.KIB;

  private final int fields;
  private final BitSet seen = new BitSet();
  private final Set<String> names = new LinkedHashSet<>();

  public FieldCensus(int fields) {
    this.fields = fields;
  }

  /** Notes the records of a range, and the fields that their scanner has seen. */
  public void add(
      RecordLayout layout, RecordScanner scanner, RecordTable table, RecordRange range) {
    seen.or(scanner.seenFields());
    for (int record = range.first();
        record < range.end() && seen.cardinality() < fields;
        record++) {
      if (range.offset() + table.start(record) >= LISTED_BYTES) {
        return;
      }
      layout.addNames(range.stored(), table.start(record), table.end(record), names);
    }
  }

  /** Adds the census of the input's next part. */
  public void add(FieldCensus later) {
    seen.or(later.seen);
    names.addAll(later.names);
  }

  /** Whether there are fields, and none has occurred. */
  public boolean lacksAll() {
    return fields > 0 && seen.isEmpty();
  }

  boolean hasAll() {
    return seen.nextClearBit(0) >= fields;
  }

  public boolean has(int field) {
    return seen.get(field);
  }

  /** The error for a field that has not occurred. */
  public String complaint(RecordLayout layout, int field) {
    return layout.lacking(field, names);
  }

  /** The error for the first field that has not occurred, or null. */
  public @Nullable String complaint(RecordLayout layout) {
    int field = seen.nextClearBit(0);
    return field < fields ? complaint(layout, field) : null;
  }
}
