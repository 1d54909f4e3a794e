package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Sieve;
import dev.trawl.parquet.FieldChoice.MapKey;
import dev.trawl.parquet.Schema.Column;
import dev.trawl.parquet.Schema.Kind;
import dev.trawl.parquet.Schema.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows of the entries of several columns, by their levels. It adds the chosen values to a
 * table in the order in which it writes them as JSON.
 */
final class RowAssembler {
  private final ParquetFile file;
  private final FieldChoice choice;
  private final boolean readsAll;
  private final @Nullable JsonRow json;
  private final PagePool.Lease pages;
  private final @Nullable Sieve sieve;
  private final int longestRow;
  private final Step root;

  /** By column, the key of the current entry of each map that is being read. */
  private final String[] keys;

  /** Is told where each chosen value is stored, if there is one. */
  @Nullable Listener onChosen;

  /** Takes a column, and the number of an entry in its chunk. */
  interface Listener {
    void value(int column, long entry);
  }

  /** How many more bytes the current row may have. */
  private long room;

  /** A node with the cursors below it, of which the first tells its shape in each row. */
  private static final class Step {
    final Node node;
    final byte[] name;
    final Step[] children;
    final ColumnCursor[] cursors;
    final List<List<MapKey>> ways;
    final boolean alwaysChosen;

    Step(Node node, List<Step> children, List<ColumnCursor> cursors, List<List<MapKey>> ways) {
      this.node = node;
      this.name = node.name().getBytes(UTF_8);
      this.children = children.toArray(new Step[0]);
      this.cursors = cursors.toArray(new ColumnCursor[0]);
      this.ways = ways;
      this.alwaysChosen = ways.contains(List.<MapKey>of());
    }
  }

  /** Unless it {@code readsAll} columns, it reads only those that the choice needs. */
  RowAssembler(
      ParquetFile file,
      FieldChoice choice,
      boolean readsAll,
      @Nullable JsonRow json,
      PagePool.Lease pages,
      @Nullable Sieve sieve) {
    this.file = file;
    this.choice = choice;
    this.readsAll = readsAll;
    this.json = json;
    this.pages = pages;
    this.sieve = sieve;
    this.longestRow = file.limits.page();
    this.keys = new String[file.schema.columns.size()];
    this.root = stepFor(file.schema.root);
  }

  private Step stepFor(Node node) {
    List<Step> children = new ArrayList<>();
    List<ColumnCursor> cursors = new ArrayList<>();
    Column column = node.column();
    if (column != null && (readsAll || choice.needs(column))) {
      cursors.add(
          new ColumnCursor(file, column, pages, choice.waysTo(column).isEmpty() ? null : sieve));
    }
    for (Node child : node.children()) {
      Step step = stepFor(child);
      if (step.cursors.length > 0) {
        children.add(step);
        Collections.addAll(cursors, step.cursors);
      }
    }
    if (node.kind() == Kind.MAP && children.size() < 2) {
      // Its values are empty groups.
      return new Step(node, List.of(), List.of(), List.of());
    }
    return new Step(node, children, cursors, column == null ? List.of() : choice.waysTo(column));
  }

  void start(RowGroup group) throws IOException {
    for (ColumnCursor cursor : root.cursors) {
      cursor.start(group);
    }
  }

  /** Comes after a row group's last row. */
  void requireEnd() throws IOException {
    for (ColumnCursor cursor : root.cursors) {
      cursor.requireEnd();
    }
  }

  void readRow(RecordTable table) throws IOException {
    for (ColumnCursor cursor : root.cursors) {
      cursor.requireRowStart();
    }
    room = longestRow;
    readMembers(root, table);
    if (json != null) {
      json.endRow();
    }
  }

  private void read(Step step, RecordTable table) throws IOException {
    Node node = step.node;
    if (step.cursors[0].definition() < node.definition()) {
      skip(step, "null");
    } else if (node.kind() == Kind.LEAF) {
      readValue(step, table);
    } else if (node.kind() == Kind.STRUCT) {
      readMembers(step, table);
    } else if (step.cursors[0].definition() == node.definition()) {
      skip(step, node.kind() == Kind.MAP ? "{}" : "[]");
    } else {
      readElements(step, table);
    }
  }

  /** What is null or empty has one entry in each of its columns. */
  private void skip(Step step, String literal) throws IOException {
    if (json != null) {
      spend(json.literal(literal));
    }
    for (ColumnCursor cursor : step.cursors) {
      cursor.advance();
    }
  }

  private void readValue(Step leaf, RecordTable table) throws IOException {
    ColumnCursor cursor = leaf.cursors[0];
    Value text = cursor.text();
    if (json != null) {
      spend(json.value(text, cursor.isQuoted(), room));
    } else {
      spend(text.length());
    }
    if ((leaf.alwaysChosen || isChosenByKeys(leaf)) && cursor.needsSearch()) {
      table.addValue(text.bytes, text.from, text.to);
      if (onChosen != null) {
        onChosen.value(requireNonNull(leaf.node.column()).index(), cursor.entry());
      }
    }
    cursor.advance();
  }

  private void readMembers(Step struct, RecordTable table) throws IOException {
    if (json != null) {
      json.open('{');
    }
    for (Step member : struct.children) {
      if (json != null) {
        spend(json.name(member.name, 0, member.name.length));
      }
      read(member, table);
    }
    if (json != null) {
      json.close('}');
    }
  }

  private void readElements(Step step, RecordTable table) throws IOException {
    boolean isMap = step.node.kind() == Kind.MAP;
    if (json != null) {
      json.open(isMap ? '{' : '[');
    }
    do {
      // A few bytes of levels can declare any number of empty elements, and each has a place.
      spend(Integer.BYTES);
      if (isMap) {
        readKey(step.children[0]);
      }
      read(step.children[isMap ? 1 : 0], table);
    } while (step.cursors[0].repetition() == step.node.repetition());
    if (json != null) {
      json.close(isMap ? '}' : ']');
    }
  }

  private void readKey(Step leaf) throws IOException {
    ColumnCursor cursor = leaf.cursors[0];
    Damage.check(cursor.definition() == leaf.node.definition(), "a map has a null key");
    Value text = cursor.text();
    keys[requireNonNull(leaf.node.column()).index()] =
        new String(text.bytes, text.from, text.length(), UTF_8);
    if (json != null) {
      spend(json.name(text.bytes, text.from, text.to));
    }
    cursor.advance();
  }

  private boolean isChosenByKeys(Step leaf) {
    for (List<MapKey> way : leaf.ways) {
      boolean holds = true;
      for (MapKey key : way) {
        holds &= key.text().equals(keys[key.column()]);
      }
      if (holds) {
        return true;
      }
    }
    return false;
  }

  private void spend(long bytes) throws IOException {
    room -= bytes;
    if (room < 0) {
      throw Limits.exceeded("a row has", longestRow);
    }
  }
}
