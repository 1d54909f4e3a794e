package dev.trawl.parquet;

import dev.trawl.formats.fields.FieldPath;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** A file's columns, and the structs, lists and maps that they form. */
final class Schema {
  /** In the order of a row group's chunks. */
  final List<Column> columns = new ArrayList<>();

  final Node root;
  private final Iterator<SchemaElement> elements;

  /**
   * A stored column.
   *
   * @param name its path with dots, without the inner groups of lists and maps
   * @param definition the level at which an entry has a value
   * @param repetition the highest level of an entry
   */
  record Column(int index, String name, SchemaElement element, int definition, int repetition) {
    /** How many bytes each value has, or -1 if they differ. A boolean counts as a byte. */
    int width() {
      return switch (element.type) {
        case BOOLEAN -> 1;
        case INT32, FLOAT -> 4;
        case INT64, DOUBLE -> 8;
        case INT96 -> 12;
        case FIXED_LEN_BYTE_ARRAY -> element.type_length;
        case BYTE_ARRAY -> -1;
      };
    }
  }

  enum Kind {
    LEAF,
    STRUCT,
    /** Its only child is the element. */
    LIST,
    /** Its children are the key, which is a leaf, and the value. */
    MAP
  }

  /**
   * A part of a row.
   *
   * @param definition the level below which it is null. A list or map needs one more not to be
   *     empty
   * @param repetition in a list or map, the level of an entry that starts another element
   * @param column null unless it is a leaf
   */
  record Node(
      Kind kind,
      String name,
      int definition,
      int repetition,
      List<Node> children,
      @Nullable Column column)
      implements FieldPath.Node<Node> {
    @Override
    public boolean isList() {
      return kind == Kind.LIST;
    }

    @Override
    public boolean isMap() {
      return kind == Kind.MAP;
    }
  }

  /** An element with its children, before lists and maps are told. */
  private record Stored(SchemaElement element, List<Stored> children) {
    boolean is(FieldRepetitionType repetition) {
      return element.repetition_type == repetition;
    }

    /** Some writers give an empty group a type, or a leaf a number of children. */
    boolean isLeaf() {
      return element.isSetType() && children.isEmpty();
    }
  }

  Schema(List<SchemaElement> stored) throws IOException {
    elements = stored.iterator();
    root = struct("", "", next(0), 0, 0);
    Damage.check(!elements.hasNext() && !columns.isEmpty(), "the schema is malformed");
  }

  private Stored next(int depth) throws IOException {
    if (depth > Limits.NESTING) {
      throw new IOException("the schema is nested more than " + Limits.NESTING + " deep");
    }
    Damage.check(elements.hasNext(), "the schema is malformed");
    SchemaElement element = elements.next();
    List<Stored> children = new ArrayList<>();
    while (children.size() < element.num_children) {
      children.add(next(depth + 1));
    }
    return new Stored(element, children);
  }

  /** The levels are those of the group around it. */
  private Node field(String path, Stored stored, int definition, int repetition)
      throws IOException {
    String name = stored.element.name;
    if (stored.is(FieldRepetitionType.REPEATED)) {
      Node element = value(path, stored, definition + 1, repetition + 1);
      return new Node(Kind.LIST, name, definition, repetition + 1, List.of(element), null);
    }
    int own = definition + (stored.is(FieldRepetitionType.OPTIONAL) ? 1 : 0);
    return value(path, stored, own, repetition);
  }

  /** The levels are its own. */
  private Node value(String path, Stored stored, int definition, int repetition)
      throws IOException {
    SchemaElement element = stored.element;
    if (stored.isLeaf()) {
      Column column = new Column(columns.size(), path, element, definition, repetition);
      Damage.check(element.type == Type.BYTE_ARRAY || column.width() > 0, "a type has no length");
      columns.add(column);
      return new Node(Kind.LEAF, element.name, definition, repetition, List.of(), column);
    }
    String annotation = ValueText.annotationOf(element);
    boolean isMap = annotation.equals("MAP") || annotation.equals("MAP_KEY_VALUE");
    if (!(isMap || annotation.equals("LIST"))
        || stored.children.size() != 1
        || !stored.children.get(0).is(FieldRepetitionType.REPEATED)) {
      return struct(path + ".", element.name, stored, definition, repetition);
    }
    Stored entry = stored.children.get(0);
    List<Stored> inner = entry.children;
    boolean hasKeys =
        isMap
            && inner.size() == 2
            && inner.get(0).isLeaf()
            && !inner.get(0).is(FieldRepetitionType.REPEATED);
    List<Node> children = new ArrayList<>();
    if (hasKeys || wrapsElement(element.name, entry)) {
      for (Stored child : inner) {
        children.add(field(path, child, definition + 1, repetition + 1));
      }
    } else {
      children.add(value(path, entry, definition + 1, repetition + 1));
    }
    Kind kind = hasKeys ? Kind.MAP : Kind.LIST;
    return new Node(kind, element.name, definition, repetition + 1, children, null);
  }

  /** In the older forms of a list that the format describes, the repeated group is the element. */
  private static boolean wrapsElement(String list, Stored entry) {
    return entry.children.size() == 1
        && !entry.children.get(0).is(FieldRepetitionType.REPEATED)
        && !entry.element.name.equals("array")
        && !entry.element.name.equals(list + "_tuple");
  }

  private Node struct(String prefix, String name, Stored stored, int definition, int repetition)
      throws IOException {
    List<Node> children = new ArrayList<>();
    for (Stored child : stored.children) {
      children.add(field(prefix + child.element.name, child, definition, repetition));
    }
    return new Node(Kind.STRUCT, name, definition, repetition, children, null);
  }
}
