package dev.trawl.spark;

import dev.trawl.formats.fields.FieldPath;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** A part of Spark's schema, in which fields are found as they are in that of a Parquet file. */
record SchemaNode(String name, DataType type) implements FieldPath.Node<SchemaNode> {
  @Override
  public boolean isList() {
    return type instanceof ArrayType;
  }

  @Override
  public boolean isMap() {
    return type instanceof MapType;
  }

  @Override
  public List<SchemaNode> children() {
    if (type instanceof ArrayType array) {
      return List.of(new SchemaNode("", array.elementType()));
    }
    if (type instanceof MapType map) {
      return List.of(new SchemaNode("", map.keyType()), new SchemaNode("", map.valueType()));
    }
    return type instanceof StructType struct
        ? Arrays.stream(struct.fields())
            .map(field -> new SchemaNode(field.name(), field.dataType()))
            .toList()
        : List.of();
  }
}
