package dev.trawl.formats.fields;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells which values of a JSON record belong together. Two do unless they lie in different elements
 * of one array.
 */
public final class JsonElements {
  /** By start. The first stands for the whole record, and has no parent. */
  private final List<Span> elements = new ArrayList<>();

  private final int[] elementStarts;

  /** For each field, where its values lie in the raw text. */
  private final int[][] positions;

  /** An object, an array, or an element of an array. */
  private static final class Span {
    final @Nullable Span parent;
    final boolean isElement;
    final int start;
    int end = Integer.MAX_VALUE;

    Span(@Nullable Span parent, boolean isElement, int start) {
      this.parent = parent;
      this.isElement = isElement;
      this.start = start;
    }
  }

  /** Reads a well-formed record. Each layout has one field. */
  public JsonElements(List<RecordLayout> fields, byte[] text, int start, int end) {
    positions = new int[fields.size()][];

    for (int field = 0; field < positions.length; field++) {
      positions[field] = new RawPositions(fields.get(field), text, start, end).ofValues();
    }
    findElements(text, start, end);
    elementStarts = elements.stream().mapToInt(element -> element.start).toArray();
  }

  /** Whether a well-formed record may have an array. If not, all its values belong together. */
  public static boolean mayHaveArray(RecordLayout layout, byte[] text, int start, int end) {
    if (layout instanceof JsonLayout || layout instanceof JsonDocumentLayout) {
      for (int at = start; at < end; at++) {
        if (text[at] == '[') {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The rising indexes of the values of {@code field} that go with a value of the field {@code of}.
   */
  public int[] beside(int of, int index, int field) {
    int position = positions[of][index];
    // The bounds of the ranges that are left when all the other elements are taken out.
    IntList bounds = new IntList();
    bounds.add(0);
    bounds.add(Integer.MAX_VALUE);
    Span latest = elements.get(countBelow(elementStarts, position + 1) - 1);
    for (Span span = latest; span != null; span = span.parent) {
      if (span.isElement && span.parent != null && position < span.end) {
        bounds.add(span.parent.start);
        bounds.add(span.start);
        bounds.add(span.end);
        bounds.add(span.parent.end);
      }
    }
    int[] sorted = bounds.toArray();
    Arrays.sort(sorted);
    IntList indexes = new IntList();
    for (int i = 0; i < sorted.length; i += 2) {
      int end = countBelow(positions[field], sorted[i + 1]);
      for (int value = countBelow(positions[field], sorted[i]); value < end; value++) {
        indexes.add(value);
      }
    }
    return indexes.toArray();
  }

  private void findElements(byte[] text, int start, int end) {
    Span open = addElement(null, start);
    for (int at = start; at < end; at++) {
      switch (text[at]) {
        case '"' -> at = closingQuote(text, at);
        case '{' -> open = new Span(open, false, at);
        case '[' -> open = addElement(new Span(open, false, at), at + 1);
        case ',' -> open = open.isElement ? addElement(close(open, at), at + 1) : open;
        case '}' -> open = close(open, at + 1);
        case ']' -> open = close(close(open, at), at + 1);
        default -> {}
      }
    }
  }

  private Span addElement(@Nullable Span array, int start) {
    Span element = new Span(array, true, start);
    elements.add(element);
    return element;
  }

  /** Returns the span around it. */
  private static Span close(Span span, int end) {
    span.end = end;
    return requireNonNull(span.parent);
  }

  private static int closingQuote(byte[] text, int opening) {
    int at = opening + 1;
    while (text[at] != '"') {
      at += text[at] == '\\' ? 2 : 1;
    }
    return at;
  }

  private static int countBelow(int[] rising, int position) {
    int index = Arrays.binarySearch(rising, position);
    return index >= 0 ? index : ~index;
  }
}
