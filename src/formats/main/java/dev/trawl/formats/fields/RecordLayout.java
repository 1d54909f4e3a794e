package dev.trawl.formats.fields;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.RecordRange;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.StoredLayout;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** How one input's records are written, and where a query's fields are in them. Immutable. */
public sealed interface RecordLayout extends StoredLayout
    permits JsonLayout, JsonDocumentLayout, TableLayout, WarcLayout {
  RecordScanner scanner();

  /** A scanner for one record that an earlier scan has found. */
  default RecordScanner recordScanner() {
    return scanner();
  }

  /** Whether every record starts and ends with a line. */
  default boolean isInLines() {
    return true;
  }

  /** The key of an array whose elements may be the records, if the input has but one; or null. */
  default @Nullable String likelyRecordsKey() {
    return null;
  }

  /** The layout that decodes only the query's field with this index. */
  RecordLayout only(int field);

  /** Where the first record likely starts, in a text that may begin inside one; or its end. */
  default int guessRecordStart(byte[] text, int from, int to) {
    return from;
  }

  @Override
  default IntUnaryOperator positionsIn(byte[] stored, int start, int end) {
    return new RawPositions(this, stored, start, end)::of;
  }

  /** The layout that decodes only this field, which the query need not have. */
  RecordLayout withField(String field) throws IOException;

  @Override
  default List<String> fieldsIn(byte[] stored, int start, int end) {
    return new ValuePlaces(this, stored, start, end).fields;
  }

  @Override
  default byte @Nullable [] valueOf(String field, byte[] stored, int start, int end) {
    try {
      return new ValuePlaces(withField(field), stored, start, end).first();
    } catch (IOException e) {
      throw Failures.of(FieldNames.shown(field), e);
    }
  }

  /** Whether a header shows that no later record has the query's field with this index. */
  default boolean rulesOut(int field) {
    return false;
  }

  /** Adds the names of the fields that a well-formed record has, if records name their own. */
  default void addNames(byte[] text, int start, int end, Collection<String> names) {}

  /** The error for a field that no record had, given the names that {@link #addNames} found. */
  String lacking(int field, Collection<String> names);

  /** The format in a few words, for people to read. */
  String describe();

  /** Whether whole lines are searched as the first column, although spaces divide them evenly. */
  default boolean mayBeDividedBySpaces() {
    return false;
  }

  /** Whether a range of records seems to have escapes that are not decoded. */
  default boolean mayHaveDatabaseEscapes(RecordTable table, RecordRange range) {
    return false;
  }

  /** The first record of a range that may be several rows with stray quotes, or -1. */
  default int firstMergedRows(RecordTable table, RecordRange range) {
    return -1;
  }
}
