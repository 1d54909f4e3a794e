package dev.trawl.formats.fields;

import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.KeyPaths;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * JSON in any layout, from a place in it on. Each record is stored with the comma and white space
 * before it. All that lies between records is the document's structure.
 *
 * @param values the fields of a record
 * @param key that of the arrays of records; null if the outermost values and arrays hold them
 * @param mayBeLines whether its first line was too long to see that no other follows
 */
record JsonDocumentLayout(
    JsonLayout values, @Nullable ArrayKey key, boolean mayBeLines, Place place)
    implements RecordLayout {
  /** A key, and the node that it has among its own paths. */
  record ArrayKey(String name, KeyPaths paths, int node) {
    static ArrayKey of(String name) {
      JsonLayout layout = new JsonLayout(new RecordQuery(null, List.of(name)));
      return new ArrayKey(name, layout.paths(), layout.fieldNodes()[0]);
    }
  }

  /** An object or array that encloses records, or lies beside them. */
  record Container(char closer, int node, boolean holdsRecords) {}

  /**
   * A place after a value or an opening bracket.
   *
   * @param open the containers around it, outermost first
   * @param first whether the innermost, or the input, has had no value yet
   * @param foundKey whether the outermost has had the key
   */
  record Place(List<Container> open, boolean first, boolean foundKey) {
    static final Place START = new Place(List.of(), true, false);
  }

  static JsonDocumentLayout of(RecordQuery query, boolean mayBeLines) {
    String key = query.recordsKey();
    return new JsonDocumentLayout(
        new JsonLayout(query), key == null ? null : ArrayKey.of(key), mayBeLines, Place.START);
  }

  JsonDocumentLayout at(Place next) {
    return new JsonDocumentLayout(values, key, mayBeLines, next);
  }

  @Override
  public RecordScanner scanner() {
    return new JsonDocumentScanner(this, false, null);
  }

  @Override
  public RecordScanner recordScanner() {
    return new JsonDocumentScanner(at(Place.START), true, null);
  }

  @Override
  public RecordLayout only(int field) {
    return new JsonDocumentLayout(values.only(field), key, mayBeLines, place);
  }

  @Override
  public RecordLayout withField(String field) {
    return new JsonDocumentLayout(values.withField(field), key, mayBeLines, place);
  }

  @Override
  public boolean isInLines() {
    return false;
  }

  @Override
  public int guessRecordStart(byte[] text, int from, int to) {
    List<Container> open = place.open();
    boolean amongRecords = open.isEmpty() ? key == null : open.get(open.size() - 1).holdsRecords();
    return amongRecords && !place.first() ? betweenObjects(text, from, to, !open.isEmpty()) : to;
  }

  /**
   * The first end of an object that another one follows, after a comma or without; or {@code to}.
   */
  static int betweenObjects(byte[] text, int from, int to, boolean comma) {
    for (int at = from; at < to; at++) {
      if (text[at] == '}') {
        int next = comma ? after(',', text, at + 1, to) : at + 1;
        if (after('"', text, after('{', text, next, to), to) < to) {
          return at + 1;
        }
      }
    }
    return to;
  }

  /** The position after this token, if it is the next; or else {@code to}. */
  private static int after(char token, byte[] text, int from, int to) {
    int at = skipWhiteSpace(text, from, to);
    return at < to && text[at] == token ? at + 1 : to;
  }

  static int skipWhiteSpace(byte[] text, int from, int to) {
    int at = from;
    while (at < to
        && (text[at] == ' ' || text[at] == '\n' || text[at] == '\t' || text[at] == '\r')) {
      at++;
    }
    return at;
  }

  @Override
  public boolean hasSeparators() {
    return true;
  }

  @Override
  public int textStart(byte[] stored, int start) {
    return skipWhiteSpace(stored, startAsFirst(stored, start), stored.length);
  }

  @Override
  public int startAsFirst(byte[] stored, int start) {
    int at = skipWhiteSpace(stored, start, stored.length);
    return stored[at] == ',' ? at + 1 : at;
  }

  @Override
  public void rewrite(
      byte[] stored, int start, int end, List<byte @Nullable []> changed, OutputStream out)
      throws IOException {
    new ValuePlaces(this, stored, start, end)
        .rewrite(changed, out, (value, from, to) -> JsonEscapes.writeString(value, out));
  }

  @Override
  public void addNames(byte[] text, int start, int end, Collection<String> names) {
    new JsonDocumentScanner(at(Place.START), true, names)
        .scan(null, text, start, end, true, new RecordTable());
  }

  @Override
  public String lacking(int field, Collection<String> names) {
    return values.lacking(field, names);
  }

  @Override
  public String describe() {
    return key == null ? "JSON" : "JSON with its records under " + FieldNames.shown(key.name());
  }
}
