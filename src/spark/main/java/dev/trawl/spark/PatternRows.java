package dev.trawl.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import dev.trawl.DictionaryBuilder;
import dev.trawl.TrawlException;
import dev.trawl.spark.internal.sql.TextExpression;
import java.util.Iterator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** Reads a list from a DataFrame: a column of patterns, and perhaps one of labels. */
final class PatternRows {
  private PatternRows() {}

  /** Adds the rows in their order. The driver holds the rows of one partition at a time. */
  static void addTo(DictionaryBuilder builder, Dataset<?> list) {
    for (Iterator<Row> rows = patternsAndLabels(list).toLocalIterator(); rows.hasNext(); ) {
      Row row = rows.next();
      byte[] pattern = row.isNullAt(0) ? new byte[0] : (byte[]) row.get(0);
      if (row.isNullAt(1)) {
        builder.add(pattern);
      } else {
        builder.add(pattern, row.getString(1));
      }
    }
  }

  private static Dataset<Row> patternsAndLabels(Dataset<?> list) {
    StructField[] columns = list.schema().fields();
    if (columns.length != 1 && columns.length != 2) {
      throw new TrawlException(
          "a list has a column of patterns and perhaps one of labels, but this has "
              + columns.length
              + " columns; select those");
    }
    if (!TextExpression.isText(columns[0].dataType())) {
      throw new TrawlException(
          columns[0].name()
              + ": patterns are strings or binary values, not "
              + columns[0].dataType().sql()
              + "; cast the column to string");
    }
    // The user's names may be equal, or hold dots.
    Dataset<Row> named =
        columns.length == 2
            ? list.toDF("pattern", "label")
            : list.toDF("pattern").withColumn("label", lit(null));
    return named.select(col("pattern").cast(BinaryType), col("label").cast(StringType));
  }
}
