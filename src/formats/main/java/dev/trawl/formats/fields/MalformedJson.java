package dev.trawl.formats.fields;

import static dev.trawl.formats.fields.RecordScanner.STOPPED;
import static dev.trawl.formats.fields.RecordScanner.UNDECIDED;

import dev.trawl.internal.kernel.KeyPaths;
import dev.trawl.internal.text.Terminators;

/** Finds the end of a malformed JSON value, as {@link RecordScanner#endOfMalformed} returns it. */
final class MalformedJson {
  private MalformedJson() {}

  /** By its brackets, if those and its quotes all stand where they can. */
  static int endOfBrackets(byte[] text, int from, int to, boolean last) {
    if (text[from] != '{' && text[from] != '[') {
      return STOPPED;
    }
    StringBuilder closers = new StringBuilder();
    byte previous = ':';
    for (int at = from; at < to; at = JsonDocumentLayout.skipWhiteSpace(text, at + 1, to)) {
      byte token = text[at];
      int depth = closers.length();
      if (previous == '"' && ",:]}".indexOf(token) < 0) {
        return STOPPED;
      }
      if (token == '"') {
        if ("{[,:".indexOf(previous) < 0) {
          return STOPPED;
        }
        for (at++; at < to && text[at] != '"'; ) {
          at += text[at] == '\\' ? 2 : 1;
        }
      } else if (token == '{' || token == '[') {
        boolean inArray = depth > 0 && closers.charAt(depth - 1) == ']';
        if (depth == KeyPaths.DEEPEST || (inArray ? "[," : ":").indexOf(previous) < 0) {
          return STOPPED;
        }
        closers.append(token == '{' ? '}' : ']');
      } else if (token == '}' || token == ']') {
        if (closers.charAt(depth - 1) != token) {
          return STOPPED;
        }
        if (depth == 1) {
          return at + 1;
        }
        closers.setLength(depth - 1);
      }
      previous = token;
    }
    return last ? STOPPED : UNDECIDED;
  }

  /** Before the next line that starts with a bracket, unless several objects lie before that. */
  static int endOfLines(byte[] text, int from, int to, boolean last) {
    int end = Terminators.NEWLINE.next(text, from, to);
    while (end + 1 < to && text[end + 1] != '{' && text[end + 1] != '[') {
      end = Terminators.NEWLINE.next(text, end + 1, to);
    }
    if (end + 1 >= to && !last) {
      return UNDECIDED;
    }
    return end > from && JsonDocumentLayout.betweenObjects(text, from, end, false) == end
        ? end
        : STOPPED;
  }
}
