package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.fields.FieldPath;
import dev.trawl.formats.fields.FieldPath.Step;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that {@code --field} names, or without it all. */
record ColumnarFields(List<String> fields) {
  /** A struct of the fields, in which each value is a decimal or the bytes of its text. */
  Column values(Dataset<Row> rows, Path name) {
    List<List<Step<SchemaNode>>> ways = new ArrayList<>();
    for (String field : fields.isEmpty() ? List.of(rows.columns()) : fields) {
      List<FieldPath<SchemaNode>> paths = pathsOf(rows, field);
      if (paths.isEmpty()) {
        String names = String.join("', '", leaves(rows.schema(), ""));
        throw new TrawlException(
            name + ": no column is named '" + field + "'; the schema has '" + names + "'");
      }
      // A value that several fields name is searched once.
      for (FieldPath<SchemaNode> path : paths) {
        if (ways.stream().noneMatch(way -> startsWith(path.steps(), way))) {
          ways.removeIf(way -> startsWith(way, path.steps()));
          ways.add(path.steps());
        }
      }
    }
    List<Column> values = new ArrayList<>();
    for (List<Step<SchemaNode>> way : ways) {
      Column column = columnAt(way);
      DataType type = rows.select(column).schema().fields()[0].dataType();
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
      Column isNull =
          pathsOf(rows, field).stream()
              .map(path -> columnAt(path.steps()).isNull())
              .reduce(Column::and)
              .orElseThrow();
      Dataset<String> withNulls = filesOf(rows.filter(isNull));
      // The files' statistics answer this without a pass over a column that has no null.
      if (withNulls.isEmpty()) {
        continue;
      }
      List<String> files =
          withNulls
              .except(filesOf(rows.filter(functions.not(isNull))))
              .sort("file")
              .collectAsList();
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

  private static List<FieldPath<SchemaNode>> pathsOf(Dataset<Row> rows, String field) {
    return FieldPath.find(new SchemaNode("", rows.schema()), field);
  }

  private static boolean startsWith(List<Step<SchemaNode>> way, List<Step<SchemaNode>> start) {
    return start.size() <= way.size()
        && IntStream.range(0, start.size())
            .allMatch(i -> way.get(i).name().equals(start.get(i).name()));
  }

  private static Column columnAt(List<Step<SchemaNode>> way) {
    Column outermost = functions.col("`" + way.get(0).name().replace("`", "``") + "`");
    return follow(outermost, way.subList(1, way.size()));
  }

  private static Column follow(Column column, List<Step<SchemaNode>> steps) {
    if (steps.stream().allMatch(step -> step.from().isList())) {
      return column;
    }
    Step<SchemaNode> step = steps.get(0);
    List<Step<SchemaNode>> rest = new ArrayList<>(steps.subList(1, steps.size()));
    if (step.from().type() instanceof MapType map) {
      DataType withTextKeys = DataTypes.createMapType(DataTypes.StringType, map.valueType());
      return follow(column.cast(withTextKeys).getItem(step.name()), rest);
    }
    if (!step.from().isList()) {
      return follow(column.getField(step.name()), rest);
    }
    if (rest.get(0).from().type() instanceof StructType) {
      // This gives a list of the members, for which Spark reads no other member.
      String member = rest.set(0, step).name();
      return follow(column.getField(member), rest);
    }
    return functions.transform(column, element -> follow(element, rest));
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
    // Unless ANSI mode is on, Spark casts a small decimal to a string with an exponent.
    return type.equals(DataTypes.BinaryType) || type instanceof DecimalType ? type : leaf;
  }
}
