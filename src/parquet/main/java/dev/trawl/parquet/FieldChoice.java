package dev.trawl.parquet;

import static java.util.Objects.requireNonNull;

import dev.trawl.parquet.Schema.Column;
import dev.trawl.parquet.Schema.Kind;
import dev.trawl.parquet.Schema.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which values the fields name. A field's dots lead into structs, through lists, and to the entries
 * of a map that have one key. It names every value below, and no key.
 */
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
      String exact = take(schema.root, field, List.of(), false);
      spellings.add(exact != null ? exact : take(schema.root, field, List.of(), true));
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

  /** Takes what a path names below a node. Returns the path's spelling there, or null. */
  private @Nullable String take(Node node, String path, List<MapKey> keys, boolean anyCase) {
    if (node.kind() == Kind.LIST) {
      return take(node.children().get(0), path, keys, anyCase);
    }
    String found = null;
    // A name may itself have dots.
    for (int end = 0; end <= path.length() && (found == null || !anyCase); end++) {
      if (end < path.length() && path.charAt(end) != '.') {
        continue;
      }
      String name = path.substring(0, end);
      String rest = end == path.length() ? null : path.substring(end + 1);
      String spelt =
          node.kind() == Kind.MAP
              ? takeEntries(node, name, rest, keys, anyCase)
              : takeMembers(node, name, rest, keys, anyCase);
      found = found == null ? spelt : found;
    }
    return found;
  }

  private @Nullable String takeMembers(
      Node struct, String name, @Nullable String rest, List<MapKey> keys, boolean anyCase) {
    String found = null;
    for (Node member : struct.children()) {
      if (anyCase
          ? found == null && member.name().equalsIgnoreCase(name)
          : member.name().equals(name)) {
        String spelt = takeBelow(member, member.name(), rest, keys, anyCase);
        found = found == null ? spelt : found;
      }
    }
    return found;
  }

  private @Nullable String takeEntries(
      Node map, String key, @Nullable String rest, List<MapKey> keys, boolean anyCase) {
    List<MapKey> more = new ArrayList<>(keys);
    more.add(new MapKey(keyColumn(map), key));
    String spelt = takeBelow(map.children().get(1), key, rest, more, anyCase);
    if (spelt != null) {
      needed.set(keyColumn(map));
    }
    return spelt;
  }

  private @Nullable String takeBelow(
      Node node, String name, @Nullable String rest, List<MapKey> keys, boolean anyCase) {
    if (rest == null) {
      takeAll(node, keys);
      return name;
    }
    String spelt = take(node, rest, keys, anyCase);
    return spelt == null ? null : name + "." + spelt;
  }

  private void takeAll(Node node, List<MapKey> keys) {
    Column column = node.column();
    if (column != null) {
      needed.set(column.index());
      ways.putIfAbsent(column.index(), new ArrayList<>());
      waysTo(column).add(keys);
    } else if (node.kind() == Kind.MAP) {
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
