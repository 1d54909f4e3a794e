package dev.trawl.formats.fields;

import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.WarcText;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** WARC and WET. The fields of a record are {@code body} and the names of its WARC headers. */
record WarcLayout(RecordQuery query) implements RecordLayout {
  static final String BODY = "body";

  @Override
  public RecordScanner scanner() {
    return new WarcScanner(query, true);
  }

  @Override
  public RecordLayout only(int field) {
    return withField(query.fields().get(field));
  }

  @Override
  public RecordLayout withField(String field) {
    return new WarcLayout(query.withFields(List.of(field)));
  }

  /** It decodes no body again. */
  @Override
  public RecordScanner recordScanner() {
    return new WarcScanner(query, false);
  }

  @Override
  public void rewrite(
      byte[] stored, int start, int end, List<byte @Nullable []> values, OutputStream out)
      throws IOException {
    new WarcWriter(stored, start, end)
        .write(new ValuePlaces(this, stored, start, end), values, out);
  }

  @Override
  public boolean isInLines() {
    return false;
  }

  @Override
  public int guessRecordStart(byte[] text, int from, int to) {
    int at = from;
    while (at < to && !WarcText.startsAt(text, at, to)) {
      at = Terminators.NEWLINE.next(text, at, to) + 1;
    }
    return Math.min(at, to);
  }

  /** All of an encoded body is at its first stored byte. */
  @Override
  public IntUnaryOperator positionsIn(byte[] stored, int start, int end) {
    WarcScanner scanner = new WarcScanner(query, false);
    RawPositions positions = new RawPositions(scanner, stored, start, end);
    int encodedFrom = scanner.encodedFrom();
    return position -> positions.of(Math.min(position, encodedFrom));
  }

  @Override
  public boolean mayBeCompressed() {
    return true;
  }

  @Override
  public void addNames(byte[] text, int start, int end, Collection<String> names) {
    names.add(BODY);
    HeaderLines headers = new HeaderLines(text, start, end);
    for (int header = 0; header < headers.count(); header++) {
      names.add(headers.name(header));
    }
  }

  @Override
  public String lacking(int field, Collection<String> names) {
    return FieldNames.noField(query.fields().get(field), names);
  }

  @Override
  public String describe() {
    return "WARC";
  }
}
