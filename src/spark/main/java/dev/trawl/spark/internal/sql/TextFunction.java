package dev.trawl.spark.internal.sql;

import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.sql.types.DataType;

/**
 * A function of a string or binary value. Spark reuses results between functions that are equal, so
 * two must be equal only if they always give the same results.
 */
public interface TextFunction extends Serializable {
  DataType resultType(DataType text);

  /** The result in Catalyst's own representation, for the bytes of a value that is not null. */
  Object apply(ByteBuffer text, boolean isString);
}
