package dev.trawl.spark.internal.sql;

import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import scala.collection.IndexedSeq;
import scala.collection.Seq;

/**
 * The abstract methods of a {@link TreeNode} as Spark for Scala 2.12 declares them. Implementing
 * this makes the compiler emit these signatures beside those of Scala 2.13.
 */
interface Scala212Node {
  Seq<Expression> children();

  TreeNode<?> withNewChildrenInternal(IndexedSeq<Expression> children);
}
