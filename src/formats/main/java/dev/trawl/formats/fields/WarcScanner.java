package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.WarcText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Reads the records of a web archive by their lengths. The body is a record's last value. */
final class WarcScanner extends RecordScanner {
  /** The share of the limit on a record that one body may take once it is decoded. */
  private static final int BODY_SHARE = 4;

  /** The two line ends after a block. */
  private static final int TRAILER = 4;

  private final List<String> fields;

  /** Without a field or a format, nothing is left out that a search of the lines would see. */
  private final boolean searchesHttpHeaders;

  private final boolean decodes;
  private int encodedFrom = Integer.MAX_VALUE;
  private long decodedBytes;

  /** The end of the record that has a fault if only its body has; STOPPED if it is over a limit. */
  private int endOfFaulty;

  /** Unless it {@code decodes}, an encoded body is an empty value. */
  WarcScanner(RecordQuery query, boolean decodes) {
    super(indexes(query.fields().size()), query.fields().size());
    this.fields = query.fields();
    this.searchesHttpHeaders = fields.isEmpty() && query.format() == null;
    this.decodes = decodes;
  }

  private static int[] indexes(int count) {
    int[] indexes = new int[count];
    Arrays.setAll(indexes, index -> index);
    return indexes;
  }

  /** Where among the values the body starts that was not decoded, if there was one. */
  int encodedFrom() {
    return encodedFrom;
  }

  @Override
  boolean readsLines() {
    return false;
  }

  @Override
  int read(byte[] text, int from, int to, boolean last, RecordTable into) {
    endOfFaulty = UNDECIDED;
    if (text[from] == '\r' || text[from] == '\n') {
      lines += text[from] == '\n' ? 1 : 0;
      return from + 1;
    }
    if (to - from < WarcText.VERSION_BYTES) {
      return cutShort(from, last);
    }
    if (!WarcText.startsAt(text, from, to)) {
      return malformed(from, "it does not start with a version, such as WARC/1.1");
    }
    WarcHead head = new WarcHead(text, from, to);
    if (head.headers.end() < 0) {
      return to - from < WarcHead.LONGEST
          ? cutShort(from, last)
          : malformed(from, "its headers are longer than " + Sizes.describe(WarcHead.LONGEST));
    }
    if (!head.headers.isWellFormed() || head.blockEnd < 0) {
      return malformed(
          from, head.blockEnd < 0 ? "it has no valid Content-Length" : "a header has no colon");
    }
    if (head.blockEnd - from > longestRecord) {
      return fail(RecordScanner.tooLong(longestRecord));
    }
    int end = head.recordEnd();
    if (end < 0) {
      return head.blockEnd + TRAILER > to
          ? cutShort(from, last)
          : malformed(from, "it does not end where its Content-Length says");
    }
    addHeaders(head.headers, text, into);
    try {
      if (wants(WarcLayout.BODY)) {
        addBody(head, text, into);
      }
    } catch (IOException e) {
      endOfFaulty = end;
      return fail(
          "the body of the WARC record at offset " + (offset + from) + " " + e.getMessage());
    }
    if (decodedBytes > longestRecord / 2) {
      endOfFaulty = STOPPED;
      return fail(
          "the bodies in one batch decode to more than "
              + Sizes.describe(longestRecord / 2)
              + ", an eighth of the memory budget");
    }
    into.endRecord(from, end, lines);
    lines += Terminators.NEWLINE.count(text, from, end);
    return end;
  }

  private boolean wants(String name) {
    boolean wanted = fields.isEmpty();
    for (int field = 0; field < fields.size(); field++) {
      if (fields.get(field).equalsIgnoreCase(name)) {
        seen[field] = 1;
        wanted = true;
      }
    }
    return wanted;
  }

  private void addHeaders(HeaderLines headers, byte[] text, RecordTable into) {
    for (int header = 0; header < headers.count(); header++) {
      if (wants(headers.name(header))) {
        int start = headers.valueStart(header);
        int end = headers.valueEnd(header);
        // Wget follows a mistake in the grammar of WARC 1.0, and puts the address in brackets.
        int bracket =
            headers.isNamed(header, "WARC-Target-URI") && text[start] == '<' && text[end - 1] == '>'
                ? 1
                : 0;
        add(headers.name(header), text, start + bracket, end - bracket, into);
      }
    }
  }

  private void addBody(WarcHead head, byte[] text, RecordTable into) throws IOException {
    int start = head.headers.end();
    int end = (int) head.blockEnd;
    HeaderLines http =
        holdsHttp(head.headers, text, end)
            ? new HeaderLines(text, start, start + Math.min(end - start, WarcHead.LONGEST))
            : null;
    if (http == null || http.end() < 0) {
      add(WarcLayout.BODY, text, start, end, into);
      return;
    }
    if (searchesHttpHeaders) {
      add("", text, start, http.end(), into);
    }
    HttpBody body = new HttpBody(http, text, end);
    if (!body.isEncoded()) {
      add(WarcLayout.BODY, text, http.end(), end, into);
    } else if (decodes) {
      int before = into.size();
      body.decode(
          into, longestRecord / BODY_SHARE, !head.headers.values("WARC-Truncated").isEmpty());
      decodedBytes += into.size() - before;
    } else {
      encodedFrom = into.size();
      add(WarcLayout.BODY, text, http.end(), http.end(), into);
    }
  }

  /** Some crawlers give a response another type of content, or none. */
  private static boolean holdsHttp(HeaderLines headers, byte[] text, int end) {
    String type = headers.values("WARC-Type");
    if (!type.equals("response")
        && !type.equals("request")
        && !headers.values("Content-Type").startsWith("application/http")) {
      return false;
    }
    int start = headers.end();
    String line =
        new String(
            text,
            start,
            Terminators.NEWLINE.next(text, start, start + Math.min(end - start, WarcHead.LONGEST))
                - start,
            ISO_8859_1);
    return line.contains("HTTP/");
  }

  private void add(String field, byte[] text, int from, int to, RecordTable into) {
    if (places != null) {
      places.add(field, from, to);
    }
    copying(into.size(), from);
    into.addValue(text, from, to);
  }

  private int cutShort(int from, boolean last) {
    return last ? malformed(from, "the input ends inside it, so it is cut short") : STOPPED;
  }

  private int malformed(int from, String reason) {
    return fail("malformed WARC record at offset " + (offset + from) + ": " + reason);
  }

  /** A length that cannot be trusted may enclose other records, so the next version line counts. */
  @Override
  int endOfMalformed(byte[] text, int from, int to, boolean last) {
    if (endOfFaulty != UNDECIDED) {
      return endOfFaulty;
    }
    // A record that was cut and appended to ends in the middle of a line.
    for (int at = from + 1; at < to; at++) {
      if (text[at] == 'W' && WarcText.startsAt(text, at, to)) {
        return at;
      }
    }
    return last ? to : UNDECIDED;
  }
}
