package dev.trawl.spark.internal.sql;

import dev.trawl.internal.base.Failures;
import java.util.function.Supplier;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import scala.Function1;
import scala.Tuple3;
import scala.collection.Seq;
import scala.collection.immutable.Map;

/**
 * A function under its name in SQL.
 *
 * @param usage what {@code DESCRIBE FUNCTION} says of the result
 * @param function is asked whenever a query that uses the name is analysed
 */
public record SqlFunction(String name, String usage, Supplier<TextFunction> function) {
  /** Gives it to one session, in place of any function of the same name. */
  public void register(SparkSession spark) {
    spark
        .sessionState()
        .functionRegistry()
        .registerFunction(new FunctionIdentifier(name), info(), builder());
  }

  /** Gives it to every session that has these extensions. */
  public void inject(SparkSessionExtensions extensions) {
    extensions.injectFunction(new Tuple3<>(new FunctionIdentifier(name), info(), builder()));
  }

  private ExpressionInfo info() {
    String owner = TextExpression.class.getName();
    return new ExpressionInfo(
        owner, null, name, "_FUNC_(text) - " + usage, "", "", "", "", "", "", "java_udf");
  }

  /** The type of the arguments depends on Scala's version, and always extends this {@code Seq}. */
  private <T> Function1<T, Expression> builder() {
    return arguments -> call((Seq<?>) arguments);
  }

  private Expression call(Seq<?> arguments) {
    if (arguments.size() != 1) {
      throw Failures.rethrow(
          new AnalysisException(
              "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
              new Map.Map4<>(
                  "functionName",
                  "`" + name + "`",
                  "expectedNum",
                  "1",
                  "actualNum",
                  String.valueOf(arguments.size()),
                  "docroot",
                  "https://spark.apache.org/docs/latest")));
    }
    return new TextExpression(name, function.get(), (Expression) arguments.head());
  }
}
