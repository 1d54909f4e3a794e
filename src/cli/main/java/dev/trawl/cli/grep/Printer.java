package dev.trawl.cli.grep;

import dev.trawl.formats.output.Fields;
import dev.trawl.internal.sink.OutputBuffer;
import dev.trawl.internal.sink.SelectionOutput;

/** Writes lines, counts and names in GNU grep's formats. */
final class Printer {
  private final OutputBuffer out;
  private final GrepOptions options;
  private final Colors colors;
  private final boolean names;
  private final boolean inverted;

  /** How far the current line has been written. */
  private int written;

  /** The width that -T pads line numbers and offsets to. */
  private int numberWidth;

  Printer(OutputBuffer out, GrepOptions options, boolean names, boolean anyPattern) {
    this.out = out;
    this.options = options;
    this.colors = options.colors;
    this.names = names;
    // GNU grep takes -v with no patterns as no -v with one that matches everything.
    this.inverted = options.selection.invert() && anyPattern;
  }

  /** The same formats for another thread. */
  Printer writingTo(OutputBuffer other) {
    return new Printer(other, options, names, inverted);
  }

  /** Whether a line is printed as it is, with nothing before it. */
  boolean isVerbatim() {
    return !names
        && !options.numbers
        && !options.offsets
        && !options.onlyMatching
        && !colors.paintsLines();
  }

  /** As in GNU grep, -T leaves room for the largest number that a file of this size could need. */
  void alignFor(long size) {
    if (options.initialTab) {
      numberWidth = digits(size < 0 ? Long.MAX_VALUE : size + (options.numbers ? 1 : 0));
    }
  }

  void line(byte[] name, SelectionOutput.TextRecord line, boolean selected) {
    char mark = selected ? ':' : '-';
    Colors.Paint matchPaint = colors.match(selected);
    if (options.onlyMatching) {
      line.highlights()
          .forEach(
              (start, end) -> {
                prefix(
                    name, line.number(), line.offset() + (start - line.start()), mark, end - start);
                matchPaint.write(out, line.text(), start, end);
                out.write(options.nulData ? '\0' : '\n');
              });
    } else {
      prefix(name, line.number(), line.offset(), mark, line.end() - line.start() - 1);
      written = line.start();
      Colors.Paint linePaint = colors.line(selected, inverted);
      if (matchPaint.isVisible()) {
        paintMatches(line, linePaint, matchPaint);
      }
      if (linePaint.isVisible()) {
        paintTail(line, linePaint);
      }
      out.write(line.text(), written, line.end() - written);
    }
    endOfLine();
  }

  /** Writes a field and its tab, before a line. */
  void field(byte[] value) {
    Fields.write(value, out);
    out.write('\t');
  }

  void separator(byte[] separator) {
    colors.separator().write(out, separator, 0, separator.length);
    out.write('\n');
  }

  void count(byte[] name, long count) {
    if (names) {
      name(name, ':');
    }
    out.number(count);
    out.write('\n');
    endOfLine();
  }

  void fileName(byte[] name) {
    colors.fileName().write(out, name, 0, name.length);
    out.write(options.nulNames ? '\0' : '\n');
    endOfLine();
  }

  private void paintMatches(
      SelectionOutput.TextRecord line, Colors.Paint linePaint, Colors.Paint matchPaint) {
    line.highlights()
        .forEach(
            (start, end) -> {
              linePaint.start(out);
              out.write(line.text(), written, start - written);
              matchPaint.write(out, line.text(), start, end);
              written = end;
            });
  }

  private void paintTail(SelectionOutput.TextRecord line, Colors.Paint paint) {
    int end = line.end() - 1;
    if (end > written && line.text()[end - 1] == '\r') {
      end--;
    }
    if (end > written) {
      paint.write(out, line.text(), written, end);
      written = end;
    }
  }

  private void prefix(byte[] name, long number, long offset, char mark, int length) {
    if (names) {
      name(name, mark);
    }
    if (options.numbers) {
      number(number, colors.lineNumber(), mark);
    }
    if (options.offsets) {
      number(offset, colors.byteOffset(), mark);
    }
    if (options.initialTab && length > 0 && (names || options.numbers || options.offsets)) {
      out.write('\t');
    }
  }

  private void name(byte[] name, char mark) {
    colors.fileName().write(out, name, 0, name.length);
    if (options.nulNames) {
      out.write('\0');
    } else {
      mark(mark);
    }
  }

  private void number(long value, Colors.Paint paint, char mark) {
    paint.start(out);
    if (options.initialTab) {
      for (int width = digits(value); width < numberWidth; width++) {
        out.write(' ');
      }
    }
    out.number(value);
    paint.end(out);
    mark(mark);
  }

  private static int digits(long value) {
    return Long.toString(value).length();
  }

  private void mark(char mark) {
    colors.separator().start(out);
    out.write(mark);
    colors.separator().end(out);
  }

  void endOfLine() {
    if (options.lineBuffered) {
      out.flush();
    }
  }
}
