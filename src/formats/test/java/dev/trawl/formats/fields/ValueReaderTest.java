package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValueReaderTest {
  @Test
  void givesEachFieldsValuesAndTheLine() {
    String json =
        """
        {"q": "caf\\u00e9 \\ud83d\\ude00", "m": {"id": 1.50e3}}

        {"m.id": true, "q": ["a", ["b"], null], "x": {"q": "no"}}
        {"q": null, "m": [{"id": NaN}, {"id": {"deep": ""}}]}
        """;
    assertThat(read(json, "q", "m.id"))
        .containsExactly("1 [café 😀] [1.50e3]", "3 [a, b] [true]", "4 [] [NaN, ]");
    assertThat(read("id,note\n1,\"a\n\"\"b\"\"\"\n\n2\n3,5\" disk", "note", "id"))
        .containsExactly("2 [a\n\"b\"] [1]", "5 [] [2]", "6 [5\" disk] [3]");
  }

  @Test
  void findsTheHeaderAsSpreadsheetsSaveIt() {
    for (String table :
        List.of(
            "id,Name\n7,Ann\n",
            "\ufeffid;name\r\n7;Ann\r\n",
            "id\t NAME \r\r\n7\tAnn\r\r\n",
            "id,name\r7,Ann\r",
            "sep=|\nid|name\n7|Ann\n",
            "Staff, March\n\nid,name\n7,Ann\n",
            "\"Staff\nlist\";;\n;;\nid;name;\n7;Ann;\n",
            "Name\nid,name\n7,Ann\n",
            "\"id\", \"name\"\n\"7\", \"Ann\" \n",
            "id, name\n7, Ann\n",
            "## made today\n#id\tname\n7\tAnn\n",
            "#separator \\x09\n#fields\tid\tname\n7\tAnn\n",
            "Staff\nname\nAnn\n")) {
      assertThat(read(table, "name")).as(table).singleElement().asString().endsWith(" [Ann]");
    }
    assertThat(read("1, a\n2,b\n", "2")).containsExactly("1 [a]", "2 [b]");
    assertThat(read("price\n1,5\n", "price")).containsExactly("2 [1,5]");
    assertThat(read("a,A,a\n1,2,3\n", "a", "2")).containsExactly("2 [1, 3] [2]");
  }

  @Test
  void tellsTheDelimiterOfATableWithoutHeader() {
    for (String table :
        List.of(
            "1,x\n2,y\n",
            "1,5;x\n2;y\n",
            "1|x\n2|y\n",
            "a,b\tx\nc,d\ty\n",
            "\"a,b,c\";x\n\"d\ne,f\";y\n",
            "a;b,x\nc,y\n",
            "[1],x\n{2},y\n",
            "\"Hi\" he said\tx\n\"open\ty\n")) {
      assertThat(read(table, "2").stream().map(row -> row.substring(2)))
          .as(table)
          .containsExactly("[x]", "[y]");
    }
  }

  @Test
  void skipsCommentsOfWhichTheLastMayBeTheHeader() {
    String feed = "####\n# Terms: \"none\n#\n%s\n\"1\",\"a#b\"\n# paused\n\"2\",\"c\"\n# End\n";
    for (String header : List.of("id,url", "# id,url", "# \"id\",\"url\"")) {
      assertThat(read(feed.formatted(header), null, true, "url"))
          .containsExactly("5 [a#b]", "7 [c]");
    }
    assertThat(read(feed.formatted("#"), null, true, "2")).containsExactly("5 [a#b]", "7 [c]");
    assertThat(read("# c\n{\"a\": 1}\n# d\n", null, true, "a")).containsExactly("2 [1]");
    assertThat(read("# id,url\n", null, true, "url")).isEmpty();
    assertThat(read("", "url")).isEmpty();
  }

  @Test
  void aLongInputKeepsItsLines() {
    String value = "x\n".repeat(300_000);
    List<String> rows = read("a,b\n" + "1,2\n".repeat(100_000) + "3,\"" + value + "\"\n4,5", "b");
    assertThat(rows).hasSize(100_002).endsWith("100002 [" + value + "]", "400003 [5]");
  }

  @Test
  void faultsNameTheInputAndTheLine() {
    fails("a,b\n1,2\n3,\"x\n", "a", "line 3: malformed CSV: a quoted value is never closed");
    fails("a,b\n\"1\"2,3\n", "b", "line 2: malformed CSV: text follows a closing quote");
    fails("{\"a\":1}\n{\"a\":01}\n", "a", "line 2: malformed JSON: expected ',' or '}' at byte 7");
    fails(
        "{\"a\":1}\n{\n \"a\": 1\n}\n",
        "a",
        "line 2: malformed JSON: the line ends inside a record");
    fails(
        "// dump\n{\"a\":1,\"b\":2}\n",
        "a",
        "line 1: malformed JSON: JSON Lines may have no title");
    String deep = "{\"a\":" + "[".repeat(1000) + "]".repeat(1000) + "}";
    fails(deep, "a", "line 1: JSON is nested more than 1000 deep");
    fails("a\0,\0b\0\n\0", "a", "this is binary data, or UTF-16 without a byte-order mark");
  }

  @Test
  void anUnknownFieldListsThoseThatExist() {
    fails("Title\nid;name\n1;x\n", "x", "no column is named 'x'; the header has 'id', 'name'");
    fails("1,2\n3,4\n", "3", "no row has a column 3; the first has 2: '1', '2'");
    fails("1,2\n", "0", "there is no column 0");
    fails(
        "{\"a\":{\"b\":1}}\n{\"c\":2}\n",
        "b",
        "no record has the field 'b'; the first records have 'a', 'a.b', 'c'");
  }

  private static void fails(String text, String field, String message) {
    assertThatThrownBy(() -> read(text, field)).hasMessageStartingWith("list: " + message);
  }

  private static List<String> read(String text, String... fields) {
    return read(text, null, false, fields);
  }

  /** Each record as its line and the values of each field. */
  private static List<String> read(
      String text, RecordFormat format, boolean skipsComments, String... fields) {
    ValueReader reader =
        new ValueReader(
            new ByteArrayInputStream(text.getBytes(UTF_8)),
            "list",
            new RecordQuery(format, List.of(fields), skipsComments));
    List<String> records = new ArrayList<>();
    while (reader.next()) {
      StringBuilder record = new StringBuilder().append(reader.line());
      for (int field = 0; field < fields.length; field++) {
        List<String> values = new ArrayList<>();
        for (int i = 0; i < reader.count(field); i++) {
          values.add(new String(reader.value(field, i), UTF_8));
        }
        record.append(' ').append(values);
      }
      records.add(record.toString());
    }
    return records;
  }
}
