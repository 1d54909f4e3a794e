package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.kernel.KeyPaths;
import dev.trawl.internal.kernel.RecordArrays;
import dev.trawl.internal.kernel.VectorKernels;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.text.Utf8;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one JSON value from each line, and checks all of it. No token may hold a line feed, so that
 * byte ends every loop. Each method takes the position of what it reads, and returns the position
 * after it or {@link #STOPPED}.
 */
sealed class JsonScanner extends RecordScanner permits JsonDocumentScanner {
  /** Python writes the last three, although JSON lacks them. */
  private static final List<String> WORDS =
      List.of("null", "true", "false", "NaN", "Infinity", "-Infinity");

  final KeyPaths paths;
  private final boolean skipsComments;
  byte[] text = {};
  RecordTable into = new RecordTable();
  private int lineStart;

  /** A line feed before this position is white space. In JSON Lines none is. */
  int spaceEnd;

  /** How many such line feeds have been passed. */
  int breaks;

  /** Where the latest string ends in the table's bytes, in which it starts at the table's size. */
  private int decodedEnd;

  /** If there is one, the Java code adds the path of each key to it. */
  private final @Nullable Collection<String> keys;

  /** While keys or places are listed, those of the enclosing objects, each with a dot. */
  private String keyPrefix = "";

  JsonScanner(
      KeyPaths paths, int[] fieldNodes, boolean skipsComments, @Nullable Collection<String> keys) {
    super(fieldNodes, paths.searched().length);
    this.paths = paths;
    this.keys = keys;
    this.skipsComments = skipsComments;
  }

  static int skipSpace(byte[] text, int from) {
    int at = from;
    while (text[at] == ' ' || text[at] == '\t' || text[at] == '\r') {
      at++;
    }
    return at;
  }

  @Override
  int readUsual(VectorKernels kernels, byte[] text, int from, int to, RecordArrays into) {
    return kernels.readJson(paths, text, from, to, into);
  }

  @Override
  int read(byte[] text, int from, int to, boolean last, RecordTable into) {
    this.text = text;
    this.into = into;
    lineStart = from;
    // Files that were joined with cat may each have had a byte-order mark.
    int at = skipSpace(text, Preamble.skipMark(text, from));
    if (skipsComments && text[at] == '#') {
      at = Terminators.NEWLINE.next(text, at, to);
    }
    if (text[at] != '\n') {
      at = value(at, paths.root(), 0);
      if (at == STOPPED) {
        return STOPPED;
      }
      if (text[at] != '\n') {
        return text[at] == '{'
            ? fail(
                "malformed JSON: a second value starts at byte "
                    + (at - lineStart + 1)
                    + "; if that is meant, give the format json")
            : expected("the end of the line", at);
      }
      into.endRecord(from, at + 1, lines);
    }
    lines++;
    return at + 1;
  }

  @Override
  int endOfMalformed(byte[] text, int from, int to, boolean last) {
    return Terminators.NEWLINE.next(text, from, to) + 1;
  }

  final int space(int from) {
    int at = skipSpace(text, from);
    while (at < spaceEnd && text[at] == '\n') {
      breaks++;
      at = skipSpace(text, at + 1);
    }
    return at;
  }

  /** Also reads the space after the value. */
  private int value(int from, int node, int depth) {
    int end = bareValue(from, node, depth);
    return end == STOPPED ? STOPPED : space(end);
  }

  final int bareValue(int from, int node, int depth) {
    boolean searched = paths.searched()[node] != 0;
    int end;
    if (text[from] == '{' || text[from] == '[') {
      end = container(from, node, depth + 1);
    } else if (text[from] == '"') {
      end = string(from, searched);
      if (searched && end != STOPPED) {
        into.endValue(decodedEnd);
      }
    } else {
      end = literal(from);
      if (searched && end != STOPPED && text[from] != 'n') {
        copying(into.size(), from);
        System.arraycopy(text, from, into.bytes(), into.size(), end - from);
        into.endValue(into.size() + (end - from));
      }
    }
    if (places != null && into.valueCount() > places.fields.size()) {
      places.add(keyPrefix.substring(0, Math.max(0, keyPrefix.length() - 1)), from, end);
    }
    return end;
  }

  private int container(int from, int node, int depth) {
    if (depth > KeyPaths.DEEPEST) {
      return tooDeep();
    }
    char closer = text[from] == '{' ? '}' : ']';
    int at = space(from + 1);
    if (text[at] == closer) {
      return at + 1;
    }
    while (true) {
      at = closer == '}' ? member(at, node, depth) : value(at, node, depth);
      if (at == STOPPED) {
        return STOPPED;
      }
      if (text[at] != ',') {
        return text[at] == closer ? at + 1 : expected("',' or '" + closer + "'", at);
      }
      at = space(at + 1);
    }
  }

  final int tooDeep() {
    return fail("JSON is nested more than " + KeyPaths.DEEPEST + " deep");
  }

  /** Reads a key, which becomes the latest string, up to its value. */
  final int key(int from) {
    int end = text[from] == '"' ? string(from, false) : expected("a key in double quotes", from);
    if (end == STOPPED) {
      return STOPPED;
    }
    int colon = space(end);
    return text[colon] == ':' ? space(colon + 1) : expected("':'", colon);
  }

  private int member(int from, int parent, int depth) {
    int start = key(from);
    if (start == STOPPED) {
      return STOPPED;
    }
    int node = child(paths, parent);
    seen[node] = 1;
    String outer = keyPrefix;
    if (keys != null || (places != null && node != KeyPaths.IGNORED)) {
      String path = outer + new String(into.bytes(), into.size(), decodedEnd - into.size(), UTF_8);
      if (keys != null) {
        keys.add(path);
      }
      keyPrefix = path + ".";
    }
    int end = value(start, node, depth);
    keyPrefix = outer;
    return end;
  }

  /** The node to which the latest string leads. */
  final int child(KeyPaths paths, int parent) {
    int[] edges = paths.edges();
    for (int i = 0; i < edges.length; i += KeyPaths.EDGE_INTS) {
      int key = edges[i + 1];
      if (edges[i] == parent
          && Arrays.equals(
              paths.keys(), key, key + edges[i + 2], into.bytes(), into.size(), decodedEnd)) {
        return edges[i + 3];
      }
    }
    return paths.searched()[parent] != 0 ? KeyPaths.SEARCHED : KeyPaths.IGNORED;
  }

  /** Decodes a string after the table's values, without adding it to them. */
  private int string(int from, boolean searched) {
    byte[] decoded = into.bytes();
    int out = into.size();
    for (int at = from + 1; ; ) {
      if (searched) {
        copying(out, at);
      }
      int stop = copyPlain(text, at, decoded, out);
      out += stop - at;
      if (text[stop] == '"') {
        decodedEnd = out;
        return stop + 1;
      }
      if (text[stop] != '\\') {
        return expected("an escape in place of a control character", stop);
      }
      int character = JsonEscapes.character(text, stop);
      if (character == JsonEscapes.INVALID) {
        return expected("a valid escape", stop + 1);
      }
      out = Utf8.put(character, decoded, out);
      at = stop + JsonEscapes.length(text, stop, character);
    }
  }

  /** Copies up to the next quote, backslash or control character, and returns its position. */
  private static int copyPlain(byte[] text, int from, byte[] into, int offset) {
    for (int at = from; ; at += Long.BYTES) {
      long word = Bytes.word(text, at);
      Bytes.putWord(into, offset + (at - from), word);
      long stops =
          Bytes.zeroBytes(word ^ ('"' * Bytes.ONES))
              | Bytes.zeroBytes(word ^ ('\\' * Bytes.ONES))
              | Bytes.zeroBytes(word & (0xe0 * Bytes.ONES));
      if (stops != 0) {
        return at + (Long.numberOfTrailingZeros(stops) >>> 3);
      }
    }
  }

  private int literal(int from) {
    int first = text[from] == '-' ? from + 1 : from;
    if (isDigit(text[first])) {
      return number(first);
    }
    for (String word : WORDS) {
      int length = 0;
      while (length < word.length() && text[from + length] == word.charAt(length)) {
        length++;
      }
      if (length == word.length()) {
        return from + length;
      }
    }
    return expected("a value", from);
  }

  private int number(int from) {
    int at = text[from] == '0' ? from + 1 : digits(from);
    if (text[at] == '.') {
      at = digits(at + 1);
    }
    if (at != STOPPED && (text[at] == 'e' || text[at] == 'E')) {
      at = digits(text[at + 1] == '+' || text[at + 1] == '-' ? at + 2 : at + 1);
    }
    return at;
  }

  private int digits(int from) {
    int at = from;
    while (isDigit(text[at])) {
      at++;
    }
    return at > from ? at : expected("a digit", at);
  }

  private static boolean isDigit(byte value) {
    return value >= '0' && value <= '9';
  }

  int expected(String what, int at) {
    return fail(
        text[skipSpace(text, at)] == '\n'
            ? "malformed JSON: the line ends inside a record, which is cut short or needs the format json"
            : "malformed JSON: expected " + what + " at byte " + (at - lineStart + 1));
  }
}
