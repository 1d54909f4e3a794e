package dev.trawl.spark.internal.sql;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Function1;
import scala.Tuple3;
import scala.collection.Seq;
import scala.collection.immutable.Map;

/**
 * A function under its name in SQL.
 *
 * @param usage what {@code DESCRIBE FUNCTION} says of the result
 * @param constants the names of the strings that follow the text as its arguments
 * @param function is given their values whenever a query that uses the name is analysed
 */
public record SqlFunction(
    String name,
    String usage,
    List<String> constants,
    Function<List<String>, TextFunction> function) {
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
        owner,
        null,
        name,
        "_FUNC_(text"
            + String.join("", constants.stream().map(", "::concat).toList())
            + ") - "
            + usage,
        "",
        "",
        "",
        "",
        "",
        "",
        "java_udf");
  }

  /** The type of the arguments depends on Scala's version, and always extends this {@code Seq}. */
  private <T> Function1<T, Expression> builder() {
    return arguments -> call((Seq<?>) arguments);
  }

  private Expression call(Seq<?> arguments) {
    if (arguments.size() != 1 + constants.size()) {
      throw Failures.rethrow(
          new AnalysisException(
              "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
              new Map.Map4<>(
                  "functionName",
                  "`" + name + "`",
                  "expectedNum",
                  String.valueOf(1 + constants.size()),
                  "actualNum",
                  String.valueOf(arguments.size()),
                  "docroot",
                  "https://spark.apache.org/docs/latest")));
    }
    List<String> values = new ArrayList<>();
    for (int i = 0; i < constants.size(); i++) {
      Expression argument = (Expression) arguments.apply(i + 1);
      if (!argument.foldable() || !(argument.eval(null) instanceof UTF8String value)) {
        throw new TrawlException(name + ": the " + constants.get(i) + " must be a constant string");
      }
      values.add(value.toString());
    }
    return new TextExpression(name, function.apply(values), (Expression) arguments.head());
  }
}
