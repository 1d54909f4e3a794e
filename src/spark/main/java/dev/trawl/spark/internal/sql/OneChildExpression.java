package dev.trawl.spark.internal.sql;

import java.io.Serializable;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.Block;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeBlock;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import scala.Option;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;

/**
 * Stands in for Spark's {@code UnaryExpression}, which Java cannot extend. The methods that use a
 * {@code Seq} are here, with the signatures of both Scala 2.12 and 2.13.
 */
@SuppressWarnings("serial") // Every expression is serializable, though their base class is not.
public abstract class OneChildExpression extends Expression implements Scala212Node, Serializable {
  private static final long serialVersionUID = 1;

  final Expression child;

  OneChildExpression(Expression child) {
    this.child = child;
  }

  abstract Expression withChild(Expression newChild);

  @Override
  public final Seq<Expression> children() {
    return Option.apply(child).toList();
  }

  @Override
  public final Expression withNewChildrenInternal(IndexedSeq<Expression> children) {
    return withChild(children.head());
  }

  @Override
  public final TreeNode<?> withNewChildrenInternal(
      scala.collection.IndexedSeq<Expression> children) {
    return withChild(children.head());
  }

  /** Java statements for Spark's generated code. They must hold no backslash. */
  static Block block(String code) {
    try {
      return (Block)
          CodeBlock.class.getConstructors()[0].newInstance(
              Option.apply(code).toList(), Option.empty().toList());
    } catch (ReflectiveOperationException e) {
      throw Columns.unsupported(e);
    }
  }
}
