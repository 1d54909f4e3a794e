package dev.trawl.internal.records;

import dev.trawl.TrawlException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which values of an input's records are wanted.
 *
 * @param format null to tell it from each input's content
 * @param fields JSON keys, joined by dots if nested, or a table's column names or numbers from 1;
 *     none for every value
 * @param skipsComments whether a line that starts with {@code #} is no record, in JSON Lines and in
 *     a table that has such lines at its top
 */
public record RecordQuery(
    @Nullable RecordFormat format, List<String> fields, boolean skipsComments) {
  public RecordQuery {
    fields = List.copyOf(fields);
    if (fields.contains("")) {
      throw new TrawlException("a field needs a name or a number");
    }
  }

  public RecordQuery(@Nullable RecordFormat format, List<String> fields) {
    this(format, fields, false);
  }
}
