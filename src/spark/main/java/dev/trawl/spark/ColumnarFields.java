package dev.trawl.spark;

import dev.trawl.TrawlException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that {@code --field} names, or without it all. */
record ColumnarFields(List<String> fields) {
  /** A struct of the fields, in which each value is the bytes of its text. */
  Column values(Dataset<Row> rows, Path name) {
    List<Column> values = new ArrayList<>();
    for (String field : fields.isEmpty() ? List.of(rows.columns()) : fields) {
      Column column = columnOf(rows, field);
      DataType type;
      try {
        type = rows.select(column).schema().fields()[0].dataType();
      } catch (Exception e) {
        String names = String.join("', '", leaves(rows.schema(), ""));
        throw new TrawlException(
            name + ": no column is named '" + field + "'; the schema has '" + names + "'", e);
      }
      // A number that is cast straight to binary gives its bits, and not its digits.
      values.add(
          column
              .cast(withLeaves(type, DataTypes.StringType))
              .cast(withLeaves(type, DataTypes.BinaryType)));
    }
    return functions.struct(values.toArray(Column[]::new));
  }

  /**
   * In a merged schema, a file that lacks a column has nulls there, and so would pass unsearched.
   */
  void warnOfFilesWithout(Dataset<Row> rows, Consumer<String> warnings) {
    for (String field : fields) {
      Column column = columnOf(rows, field);
      Dataset<String> withNulls = filesOf(rows.filter(column.isNull()));
      // The files' statistics answer this without a pass over a column that has no null.
      if (withNulls.isEmpty()) {
        continue;
      }
      List<String> files =
          withNulls.except(filesOf(rows.filter(column.isNotNull()))).sort("file").collectAsList();
      if (!files.isEmpty()) {
        warnings.accept(
            new Path(URI.create(files.get(0)))
                + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "")
                + ": no row has a value in '"
                + field
                + "', so nothing there can match");
      }
    }
  }

  private static Dataset<String> filesOf(Dataset<Row> rows) {
    return rows.select(functions.input_file_name().as("file")).as(Encoders.STRING());
  }

  private static Column columnOf(Dataset<Row> rows, String field) {
    boolean isTopLevel = List.of(rows.columns()).contains(field);
    return functions.col(isTopLevel ? "`" + field.replace("`", "``") + "`" : field);
  }

  private static List<String> leaves(StructType struct, String prefix) {
    List<String> names = new ArrayList<>();
    for (StructField field : struct.fields()) {
      String name = prefix + field.name();
      names.addAll(
          field.dataType() instanceof StructType inner ? leaves(inner, name + ".") : List.of(name));
    }
    return names;
  }

  /** The same nesting, with values of the type {@code leaf}. The keys of maps stay as they are. */
  private static DataType withLeaves(DataType type, DataType leaf) {
    if (type instanceof ArrayType array) {
      return DataTypes.createArrayType(withLeaves(array.elementType(), leaf));
    }
    if (type instanceof MapType map) {
      return DataTypes.createMapType(map.keyType(), withLeaves(map.valueType(), leaf));
    }
    if (type instanceof StructType struct) {
      return DataTypes.createStructType(
          Arrays.stream(struct.fields())
              .map(
                  field ->
                      DataTypes.createStructField(
                          field.name(), withLeaves(field.dataType(), leaf), true))
              .toList());
    }
    return type.equals(DataTypes.BinaryType) ? type : leaf;
  }
}
