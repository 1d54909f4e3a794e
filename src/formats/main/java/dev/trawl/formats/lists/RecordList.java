package dev.trawl.formats.lists;

import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.fields.ValueReader;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.pattern.ListEntries;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A table or JSON Lines. Each value of the query's first {@code patternFields} fields is a pattern,
 * and the others label it.
 */
record RecordList(
    String name, InputStream in, RecordQuery query, int patternFields, Consumer<String> warnings)
    implements ListEntries {
  @Override
  public void forEach(Receiver receiver) {
    ValueReader records = new ValueReader(in, name, query);
    List<String> fields = query.fields();
    ByteList scratch = new ByteList();
    long without = 0;
    long firstWithout = 0;
    while (records.next()) {
      boolean any = false;
      for (int field = 0; field < patternFields; field++) {
        for (int i = 0; i < records.count(field); i++) {
          byte[] pattern = records.value(field, i);
          if (pattern.length > 0) {
            byte[] label = fields.size() > patternFields ? label(records, field, i, scratch) : null;
            receiver.entry(records.line(), pattern, label);
            any = true;
          }
        }
      }
      if (!any && without++ == 0) {
        firstWithout = records.line();
      }
    }
    if (records.mergedRowsAt() > 0) {
      warnings.accept(
          name
              + ":"
              + records.mergedRowsAt()
              + ": two quotes join what look like several rows into one record; if the file has no quoting, take its column with cut");
    }
    long commented = records.commentedRows();
    if (commented > 0) {
      warnings.accept(
          name
              + ": skipped "
              + (commented == 1
                  ? "a full row that starts with #, on line "
                  : commented + " full rows that start with #, the first on line ")
              + records.firstCommentedRow()
              + "; if such a row is an entry, put its first cell in quotes");
    }
    if (without > 0) {
      warnings.accept(
          name
              + ": skipped "
              + (without == 1 ? "a record" : without + " records")
              + " with no pattern in the field "
              + String.join(" or ", fields.subList(0, patternFields))
              + (without == 1 ? ", on line " : ", the first on line ")
              + firstWithout);
    }
  }

  /**
   * The values that go with a pattern, with a tab between two fields and a comma between an array's
   * elements.
   */
  private byte[] label(ValueReader records, int patternField, int pattern, ByteList label) {
    List<String> fields = query.fields();
    label.resize(0);
    for (int field = patternFields; field < fields.size(); field++) {
      if (field > patternFields) {
        label.add((byte) '\t');
      }
      int[] values = records.beside(patternField, pattern, field);
      for (int i = 0; i < values.length; i++) {
        if (i > 0) {
          label.add((byte) ',');
        }
        byte[] value = records.value(field, values[i]);
        for (byte letter : value) {
          // A tab in one of several fields would shift those after it.
          label.add(letter == '\t' && fields.size() > patternFields + 1 ? (byte) ' ' : letter);
        }
      }
    }
    return Arrays.copyOf(label.array(), label.size());
  }
}
