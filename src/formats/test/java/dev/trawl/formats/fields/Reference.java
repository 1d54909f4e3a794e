package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Records as Jackson and Commons CSV read them.
 *
 * @param malformed whether the library stopped at a fault, after these records
 */
record Reference(List<Entry> records, boolean malformed) {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNumberLength(Integer.MAX_VALUE).build())
          .build();

  /** A record: its line from 1, its offset in bytes, its text and the values of the fields. */
  record Entry(long line, long offset, String raw, List<String> values) {}

  /** The text must end with a line feed. */
  static Reference ofJson(String text, List<String> fields) {
    List<Entry> records = new ArrayList<>();
    for (int at = 0, end; at < text.length(); at = end) {
      end = text.indexOf('\n', at) + 1;
      try (JsonParser parser = JSON.createParser(text.substring(at, end))) {
        if (parser.nextToken() != null) {
          List<String> values = valuesOf(parser, fields);
          if (parser.nextToken() != null) {
            return new Reference(records, true);
          }
          records.add(entry(text, at, end, values));
        }
      } catch (IOException e) {
        return new Reference(records, true);
      }
    }
    return new Reference(records, false);
  }

  /** The values of each outermost value, or of each element if that is an array. */
  static Reference ofDocument(String text, List<String> fields) {
    List<Entry> records = new ArrayList<>();
    try (JsonParser parser = JSON.createParser(text)) {
      while (parser.nextToken() != null) {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
          records.add(new Entry(0, 0, "", valuesOf(parser, fields)));
          continue;
        }
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          records.add(new Entry(0, 0, "", valuesOf(parser, fields)));
        }
      }
    } catch (IOException e) {
      return new Reference(records, true);
    }
    return new Reference(records, false);
  }

  /** Every row, the header too. The columns count from 0, and none stands for all. */
  static Reference ofTable(String text, char delimiter, List<Integer> columns) {
    CSVFormat format = CSVFormat.RFC4180.builder().setDelimiter(delimiter).get();
    List<CSVRecord> rows = new ArrayList<>();
    boolean malformed = false;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      parser.forEach(rows::add);
    } catch (IOException | UncheckedIOException e) {
      malformed = true;
    }
    List<Entry> records = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      int start = (int) rows.get(i).getCharacterPosition();
      int end = i + 1 < rows.size() ? (int) rows.get(i + 1).getCharacterPosition() : text.length();
      List<String> values = new ArrayList<>();
      for (int column = 0, at = start; column < rows.get(i).size(); column++) {
        // The library can only trim all cells, so those in quotes are told by their place.
        String value = rows.get(i).get(column);
        boolean quoted = text.charAt(at) == '"';
        if (columns.isEmpty() || columns.contains(column)) {
          values.add(quoted ? value : value.replaceAll("\\A +| +\\z", ""));
        }
        at += quoted ? value.replace("\"", "\"\"").length() + 2 : value.length();
        at = text.indexOf(delimiter, at) + 1;
      }
      if (text.charAt(start) != '\n' && text.charAt(start) != '\r') {
        records.add(entry(text, start, end, values));
      }
    }
    return new Reference(records, malformed);
  }

  private static List<String> valuesOf(JsonParser parser, List<String> fields) throws IOException {
    List<String> values = new ArrayList<>();
    int depth =
        parser.getParsingContext().getNestingDepth()
            - (parser.currentToken().isStructStart() ? 1 : 0);
    while (true) {
      JsonToken token = parser.currentToken();
      String text = parser.getText();
      if (token.isScalarValue()
          && token != JsonToken.VALUE_NULL
          && (fields.isEmpty() || isInField(parser.getParsingContext(), fields))) {
        values.add(text);
      }
      if (parser.getParsingContext().getNestingDepth() == depth) {
        return values;
      }
      parser.nextToken();
    }
  }

  private static boolean isInField(JsonStreamContext context, List<String> fields) {
    return context != null
        && ((context.inObject() && fields.contains(pathOf(context).substring(1)))
            || isInField(context.getParent(), fields));
  }

  private static String pathOf(JsonStreamContext context) {
    return context == null
        ? ""
        : pathOf(context.getParent()) + (context.inObject() ? "." + context.getCurrentName() : "");
  }

  private static Entry entry(String text, int start, int end, List<String> values) {
    String before = text.substring(0, start);
    long line = 1 + before.chars().filter(character -> character == '\n').count();
    return new Entry(line, before.getBytes(UTF_8).length, text.substring(start, end), values);
  }
}
