package dev.trawl.cli.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Fields;
import dev.trawl.formats.output.Output;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.seq.index.Sequences;
import java.util.List;
import java.util.regex.Pattern;

/** A row for every pattern, with a column of counts for each input. */
final class CountTable {
  private static final String EMPTY_CELL = "NA";
  private static final Pattern WHITE_SPACE = Pattern.compile("\\s");

  private CountTable() {}

  /** A name has a tab between its parts if there are several {@code nameColumns}. */
  static void print(
      Sequences sequences,
      CountSink counter,
      List<String> nameColumns,
      List<Word> inputs,
      Output out) {
    for (int i = 0; i < nameColumns.size(); i++) {
      out.text(i == 0 ? "" : "\t");
      writeCell(nameColumns.get(i).getBytes(UTF_8), false, out);
    }
    for (Word input : inputs) {
      out.write('\t');
      writeCell(input.bytes(), false, out);
    }
    out.write('\n');
    for (int pattern = 0; pattern < sequences.size(); pattern++) {
      writeCell(sequences.name(pattern), nameColumns.size() > 1, out);
      for (int column = 0; column < inputs.size(); column++) {
        out.write('\t');
        out.number(counter.count(column, pattern));
      }
      out.write('\n');
    }
  }

  /**
   * Some releases of MAGeCK split a row at any run of white space, so a cell must hold none and
   * must not be empty.
   */
  private static void writeCell(byte[] cell, boolean keepsTabs, Output out) {
    String text = new String(cell, ISO_8859_1);
    String separator = "";
    for (String part : keepsTabs ? text.split("\t", -1) : new String[] {text}) {
      out.text(separator);
      String word = part.isEmpty() ? EMPTY_CELL : WHITE_SPACE.matcher(part).replaceAll("_");
      Fields.writeCell(word.getBytes(ISO_8859_1), out);
      separator = "\t";
    }
  }
}
