package dev.trawl.spark;

import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import dev.trawl.spark.internal.sql.Columns;
import dev.trawl.spark.internal.sql.SqlFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** The names and types of a dictionary's functions, which {@link RowSearch} computes. */
enum ColumnFunction {
  CONTAINS_ANY("Whether any pattern matches."),
  MATCHES("The patterns that match, each once, in the order of their first matches."),
  FIND_ALL("Each match, as a struct of start, end, id and label.");

  private static final StructType MATCH =
      new StructType()
          .add("start", IntegerType, false)
          .add("end", IntegerType, false)
          .add("id", IntegerType, false)
          .add("label", StringType, true);

  private final String usage;

  ColumnFunction(String usage) {
    this.usage = usage;
  }

  DataType resultType() {
    return switch (this) {
      case CONTAINS_ANY -> BooleanType;
      case MATCHES -> createArrayType(StringType, false);
      case FIND_ALL -> createArrayType(MATCH, false);
    };
  }

  Column of(BroadcastFile dictionary, Column text) {
    return Columns.call(lowerCase(), new RowSearch(dictionary, this), text);
  }

  /**
   * These functions and {@link RowReplacement}, of the dictionary that SQL knows by {@code name}.
   */
  static List<SqlFunction> allInSql(String name, Supplier<BroadcastFile> dictionary) {
    List<SqlFunction> all = new ArrayList<>(List.of(RowReplacement.inSql(name, dictionary)));
    for (ColumnFunction function : values()) {
      all.add(function.inSql(name, dictionary));
    }
    return all;
  }

  private SqlFunction inSql(String name, Supplier<BroadcastFile> dictionary) {
    return new SqlFunction(
        name + "_" + lowerCase(), usage, List.of(), none -> new RowSearch(dictionary.get(), this));
  }

  private String lowerCase() {
    return name().toLowerCase(Locale.ROOT);
  }
}
