package dev.trawl.spark.internal.sql;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Applies functions to columns, which hold an expression in Spark 3.5 and no longer do in 4.0. */
public final class Columns {
  private Columns() {}

  /** A column of the function's results. */
  public static Column call(String name, TextFunction function, Column text) {
    try {
      Class<?> converter;
      try {
        converter = Class.forName("org.apache.spark.sql.classic.ExpressionUtils");
      } catch (ClassNotFoundException beforeSpark4) {
        Expression child = (Expression) Column.class.getMethod("expr").invoke(text);
        return Column.class
            .getConstructor(Expression.class)
            .newInstance(new TextExpression(name, function, child));
      }
      Expression child =
          (Expression) converter.getMethod("expression", Column.class).invoke(null, text);
      return (Column)
          converter
              .getMethod("column", Expression.class)
              .invoke(null, new TextExpression(name, function, child));
    } catch (ReflectiveOperationException e) {
      throw unsupported(e);
    }
  }

  static LinkageError unsupported(ReflectiveOperationException cause) {
    return new LinkageError("Trawl's column functions need Spark 3.5 or 4.0", cause);
  }
}
