package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.KeyPaths;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines. Each part of a field that ends before a dot is a node of its {@link KeyPaths}. An
 * edge leads to every longer part, so that {@code a.b} finds both <code>{"a": {"b": 1}}</code> and
 * <code>{"a.b": 1}</code>.
 */
final class JsonLayout implements RecordLayout {
  private static final int ROOT = 2;

  private final RecordQuery query;
  private final KeyPaths paths;
  private final int[] fieldNodes;

  private final @Nullable String likelyRecordsKey;

  JsonLayout(RecordQuery query) {
    this(query, null);
  }

  JsonLayout(RecordQuery query, @Nullable String likelyRecordsKey) {
    this.query = query;
    this.likelyRecordsKey = likelyRecordsKey;
    // The path of the node ROOT + i, with a dot after each key.
    List<String> prefixes = new ArrayList<>(List.of(""));
    fieldNodes = new int[query.fields().size()];
    for (int field = 0; field < fieldNodes.length; field++) {
      String path = query.fields().get(field) + ".";
      for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
        if (!prefixes.contains(path.substring(0, dot + 1))) {
          prefixes.add(path.substring(0, dot + 1));
        }
      }
      fieldNodes[field] = ROOT + prefixes.indexOf(path);
    }
    paths = link(prefixes, query.fields());
  }

  private static KeyPaths link(List<String> prefixes, List<String> fields) {
    IntList edges = new IntList();
    ByteArrayOutputStream keys = new ByteArrayOutputStream();
    byte[] searched = new byte[ROOT + prefixes.size()];
    searched[KeyPaths.SEARCHED] = 1;
    for (int target = 1; target < prefixes.size(); target++) {
      String path = prefixes.get(target);
      for (String field : fields) {
        if (path.startsWith(field + ".")) {
          searched[ROOT + target] = 1;
        }
      }
      for (int source = 0; source < target; source++) {
        if (path.startsWith(prefixes.get(source))) {
          byte[] key =
              path.substring(prefixes.get(source).length(), path.length() - 1).getBytes(UTF_8);
          edges.add(ROOT + source);
          edges.add(keys.size());
          edges.add(key.length);
          edges.add(ROOT + target);
          keys.writeBytes(key);
        }
      }
    }
    int root = fields.isEmpty() ? KeyPaths.SEARCHED : ROOT;
    return new KeyPaths(root, edges.toArray(), keys.toByteArray(), searched);
  }

  @Override
  public RecordScanner scanner() {
    return new JsonScanner(paths, fieldNodes, query.skipsComments(), null);
  }

  KeyPaths paths() {
    return paths;
  }

  /** For each field, its node. */
  int[] fieldNodes() {
    return fieldNodes;
  }

  @Override
  public @Nullable String likelyRecordsKey() {
    return likelyRecordsKey;
  }

  @Override
  public JsonLayout only(int field) {
    return withField(query.fields().get(field));
  }

  @Override
  public JsonLayout withField(String field) {
    return new JsonLayout(query.withFields(List.of(field)));
  }

  /** A number that changes becomes a string. */
  @Override
  public void rewrite(
      byte[] stored, int start, int end, List<byte @Nullable []> changed, OutputStream out)
      throws IOException {
    new ValuePlaces(this, stored, start, end)
        .rewrite(changed, out, (value, from, to) -> JsonEscapes.writeString(value, out));
  }

  @Override
  public void addNames(byte[] text, int start, int end, Collection<String> names) {
    JsonScanner scanner = new JsonScanner(paths, fieldNodes, false, names);
    scanner.scan(null, text, start, end, true, new RecordTable());
  }

  @Override
  public String lacking(int field, Collection<String> names) {
    return FieldNames.noField(query.fields().get(field), names)
        + recordsHint(query.fields().get(field), names);
  }

  private String recordsHint(String field, Collection<String> names) {
    for (String name : names) {
      if (name.endsWith("." + field)) {
        String key = name.substring(0, name.length() - field.length() - 1);
        return "; if the records are an array under "
            + FieldNames.shown(key)
            + ", name it with "
            + query.option("records");
      }
    }
    return "";
  }

  @Override
  public String describe() {
    return "JSON Lines";
  }
}
