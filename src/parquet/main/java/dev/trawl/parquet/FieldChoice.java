package dev.trawl.parquet;

import static java.util.Objects.requireNonNull;

import dev.trawl.formats.fields.FieldPath;
import dev.trawl.parquet.Schema.Column;
import dev.trawl.parquet.Schema.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which values the fields name: all that lie below a field, and no key. */
final class FieldChoice {
  private final List<@Nullable String> spellings = new ArrayList<>();

  /** For each searched column, the ways to it. A value counts if all the keys of one way hold. */
  private final Map<Integer, List<List<MapKey>>> ways = new HashMap<>();

  private final BitSet needed = new BitSet();

  /** Holds in the entries of a map whose key, which is in this column, has this text. */
  record MapKey(int column, String text) {}

  FieldChoice(Schema schema, List<String> fields) {
    if (fields.isEmpty()) {
      takeAll(schema.root, List.of());
    }
    for (String field : fields) {
      List<FieldPath<Node>> paths = FieldPath.find(schema.root, field);
      spellings.add(paths.isEmpty() ? null : paths.get(0).spelling());
      for (FieldPath<Node> path : paths) {
        take(path);
      }
    }
  }

  @Nullable String spelling(int field) {
    return spellings.get(field);
  }

  /** Empty if the column is not searched. */
  List<List<MapKey>> waysTo(Column column) {
    return ways.getOrDefault(column.index(), List.of());
  }

  /** Whether the column is searched, or has the keys of a map in which one is. */
  boolean needs(Column column) {
    return needed.get(column.index());
  }

  private void take(FieldPath<Node> path) {
    List<MapKey> keys = new ArrayList<>();
    for (FieldPath.Step<Node> step : path.steps()) {
      if (step.from().isMap()) {
        needed.set(keyColumn(step.from()));
        keys.add(new MapKey(keyColumn(step.from()), step.name()));
      }
    }
    takeAll(path.end(), keys);
  }

  private void takeAll(Node node, List<MapKey> keys) {
    Column column = node.column();
    if (column != null) {
      needed.set(column.index());
      ways.putIfAbsent(column.index(), new ArrayList<>());
      waysTo(column).add(keys);
    } else if (node.isMap()) {
      needed.set(keyColumn(node));
      takeAll(node.children().get(1), keys);
    } else {
      for (Node child : node.children()) {
        takeAll(child, keys);
      }
    }
  }

  private static int keyColumn(Node map) {
    return requireNonNull(map.children().get(0).column()).index();
  }
}
