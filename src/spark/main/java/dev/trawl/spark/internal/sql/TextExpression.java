package dev.trawl.spark.internal.sql;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * A call of a {@link TextFunction} in a query. A user-defined function would not do: it cannot
 * refuse a type while the query is analysed, and its strings pass through {@link String}, which
 * replaces ill-formed UTF-8.
 */
public final class TextExpression extends OneChildExpression {
  private static final long serialVersionUID = 1;

  private final String name;
  private final TextFunction function;

  /** Spark copies an expression by passing its {@link #productElement}s to this constructor. */
  public TextExpression(String name, TextFunction function, Expression child) {
    super(child);
    this.name = name;
    this.function = function;
  }

  /** Whether values of this type are bytes that can be searched, or else always null. */
  public static boolean isText(DataType type) {
    return type instanceof StringType || type instanceof BinaryType || type instanceof NullType;
  }

  @Override
  public TypeCheckResult checkInputDataTypes() {
    if (isText(child.dataType())) {
      return super.checkInputDataTypes();
    }
    return new TypeCheckResult.TypeCheckFailure(
        "Trawl searches strings and binary values, not "
            + child.dataType().sql()
            + "; cast the column to string");
  }

  @Override
  public @Nullable Object eval(InternalRow row) {
    Object value = child.eval(row);
    return value == null ? null : resultFor(value);
  }

  /** The result for a value that is not null. Generated code calls this. */
  public Object resultFor(Object value) {
    return value instanceof UTF8String string
        ? function.apply(string.getByteBuffer(), true)
        : function.apply(ByteBuffer.wrap((byte[]) value), false);
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode result) {
    ExprCode text = child.genCode(context);
    String call =
        String.format(
            "boolean %1$s = %2$s; %3$s %4$s = %5$s; if (!%1$s) { %4$s = (%6$s) %7$s.resultFor(%8$s); }",
            result.isNull(),
            text.isNull(),
            CodeGenerator.javaType(dataType()),
            result.value(),
            CodeGenerator.defaultValue(dataType(), false),
            CodeGenerator.boxedType(dataType()),
            context.addReferenceObj("trawl", this, getClass().getName()),
            text.value());
    return new ExprCode(text.code().$plus(block(call)), result.isNull(), result.value());
  }

  @Override
  public DataType dataType() {
    return function.resultType(child.dataType());
  }

  @Override
  public boolean nullable() {
    return true;
  }

  @Override
  public String prettyName() {
    return name;
  }

  @Override
  public String toString() {
    return name + "(" + child + ")";
  }

  @Override
  Expression withChild(Expression newChild) {
    return new TextExpression(name, function, newChild);
  }

  @Override
  public int productArity() {
    return 3;
  }

  @Override
  public Object productElement(int index) {
    return List.of(name, function, child).get(index);
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof TextExpression;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TextExpression that
        && name.equals(that.name)
        && function.equals(that.function)
        && child.equals(that.child);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, function, child);
  }
}
