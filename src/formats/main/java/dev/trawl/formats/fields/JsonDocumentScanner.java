package dev.trawl.formats.fields;

import static java.util.Objects.requireNonNull;

import dev.trawl.formats.fields.JsonDocumentLayout.ArrayKey;
import dev.trawl.formats.fields.JsonDocumentLayout.Container;
import dev.trawl.formats.fields.JsonDocumentLayout.Place;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.KeyPaths;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON in any layout. A record is read whole, and the structure around the records a token at
 * a time, so that a scan can stop anywhere in it and only a record has to fit in memory.
 */
final class JsonDocumentScanner extends JsonScanner {
  /** A fault this near the end of the text may be a token that is cut, such as an escape. */
  private static final int LONGEST_CUT_TOKEN = 9;

  private final JsonDocumentLayout layout;
  private final @Nullable ArrayKey key;

  /** Whether the text starts with a record, whatever that is, and nothing else is wanted. */
  private final boolean oneRecord;

  // As in Place.
  private final List<Container> open;
  private boolean first;
  private boolean foundKey;

  private int end;
  private boolean last;

  /** Where the value starts of the record that is being read, or -1 in the structure. */
  private int recordStart;

  JsonDocumentScanner(
      JsonDocumentLayout layout, boolean oneRecord, @Nullable Collection<String> keys) {
    super(layout.values().paths(), layout.values().fieldNodes(), false, keys);
    this.layout = layout;
    this.key = layout.key();
    this.oneRecord = oneRecord;
    open = new ArrayList<>(layout.place().open());
    first = layout.place().first();
    foundKey = layout.place().foundKey();
  }

  @Override
  boolean readsLines() {
    return false;
  }

  @Override
  RecordLayout layoutAfter(RecordLayout before) {
    return ((JsonDocumentLayout) before).at(new Place(List.copyOf(open), first, foundKey));
  }

  @Override
  void requireComplete() {
    if (!open.isEmpty()) {
      linesToFault = 0;
      cutShort();
    }
  }

  @Override
  int read(byte[] text, int from, int to, boolean last, RecordTable into) {
    this.text = text;
    this.into = into;
    this.last = last;
    end = to;
    spaceEnd = text[to - 1] == '\n' ? to - 1 : to;
    breaks = 0;
    recordStart = -1;
    int next;
    if (oneRecord) {
      int at = space(from);
      next = first ? record(from, text[at] == ',' ? space(at + 1) : at) : STOPPED;
    } else {
      next = open.isEmpty() ? outermost(from) : inside(open.get(open.size() - 1), from);
    }
    if (next == STOPPED) {
      linesToFault = breaks;
    } else {
      lines += breaks;
    }
    return next;
  }

  private int outermost(int from) {
    int at = space(from);
    if (at == spaceEnd) {
      breaks += end - spaceEnd;
      return last ? end : STOPPED;
    }
    // Files that were joined with cat may each have had a byte-order mark.
    if (Preamble.skipMark(text, at) > at) {
      return Preamble.skipMark(text, at);
    }
    if (layout.mayBeLines() && !first && breaks > 0) {
      return fail(
          "the first line was too long to tell that others follow; give the format, jsonl or json");
    }
    if (key == null && text[at] == '[') {
      return enter(at, KeyPaths.IGNORED, true);
    }
    if (key != null) {
      return text[at] == '{' || text[at] == '['
          ? enter(at, key.paths().root(), false)
          : expected("an object", at);
    }
    // A copy would join this to a number before it, if it left out the record between them.
    boolean joins = at == from && !first && text[at] != '{' && text[at] != '"';
    return joins ? expected("white space or an object", at) : record(from, at);
  }

  private int inside(Container container, int from) {
    int at = space(from);
    if (text[at] == container.closer()) {
      return leave(at);
    }
    if (!first) {
      if (text[at] != ',') {
        return expected("',' or '" + container.closer() + "'", at);
      }
      at = space(at + 1);
    }
    if (container.holdsRecords()) {
      return record(from, at);
    }
    ArrayKey wanted = requireNonNull(key);
    int node = container.node();
    if (container.closer() == '}') {
      at = key(at);
      if (at == STOPPED) {
        return STOPPED;
      }
      node = child(wanted.paths(), node);
    }
    boolean isWanted = node == wanted.node();
    if (isWanted && text[at] != '[' && text[at] != 'n') {
      return at == spaceEnd
          ? expected("a value", at)
          : fail("the key " + FieldNames.shown(wanted.name()) + " holds no array");
    }
    int next =
        text[at] == '{' || text[at] == '['
            ? enter(at, node, isWanted)
            : whole(at, KeyPaths.IGNORED);
    foundKey |= isWanted && next != STOPPED;
    return next;
  }

  private int enter(int at, int node, boolean holdsRecords) {
    if (open.size() == KeyPaths.DEEPEST) {
      return tooDeep();
    }
    open.add(new Container(text[at] == '{' ? '}' : ']', node, holdsRecords));
    first = true;
    return at + 1;
  }

  private int leave(int at) {
    if (open.size() == 1) {
      if (key != null && !foundKey) {
        return fail("the JSON value that ends here has no key " + FieldNames.shown(key.name()));
      }
      foundKey = false;
    }
    open.remove(open.size() - 1);
    first = false;
    return at + 1;
  }

  private int record(int from, int start) {
    int line = lines + breaks;
    recordStart = start;
    int next = whole(start, paths.root());
    if (next != STOPPED) {
      into.endRecord(from, next, line);
    }
    return next;
  }

  /** Reads a value, unless more text could go on with it, as with a number. */
  private int whole(int from, int node) {
    int next = bareValue(from, node, open.size());
    if (next == STOPPED || (next == end && !last && "{[\"".indexOf(text[from]) < 0)) {
      return STOPPED;
    }
    first = false;
    return next;
  }

  @Override
  int expected(String what, int at) {
    if (!last && at + LONGEST_CUT_TOKEN >= end) {
      return STOPPED;
    }
    return at >= spaceEnd
        ? cutShort()
        : fail("malformed JSON: expected " + what + " at offset " + (offset + at));
  }

  private int cutShort() {
    return fail("malformed JSON: the input ends inside a value, so it is cut short");
  }

  @Override
  int endOfMalformed(byte[] text, int from, int to, boolean last) {
    if (recordStart < 0) {
      return STOPPED;
    }
    int next = MalformedJson.endOfBrackets(text, recordStart, to, last);
    if (next == STOPPED && open.isEmpty()) {
      next = MalformedJson.endOfLines(text, recordStart, to, last);
    }
    first &= next < 0;
    return next;
  }
}
