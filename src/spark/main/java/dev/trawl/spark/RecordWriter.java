package dev.trawl.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.formats.output.Fields;
import dev.trawl.formats.output.Output;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.sink.RowFormat;
import dev.trawl.internal.sink.SelectionOutput;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes one task's selected records as {@code trawl grep} prints them. */
final class RecordWriter implements SelectionOutput {
  private final Output out;
  private final byte[] prefix;
  private final boolean withPattern;
  private final boolean copy;
  private final @Nullable RowFormat rows;
  private final boolean hex;
  private final IntFunction<byte @Nullable []> labels;

  RecordWriter(
      Output out,
      String prefix,
      boolean withPattern,
      boolean copy,
      @Nullable RowFormat rows,
      PatternList list) {
    this.rows = rows;
    this.copy = copy;
    this.out = out;
    this.prefix = prefix.getBytes(UTF_8);
    this.withPattern = withPattern;
    this.hex = list.isHex();
    this.labels = list.labels();
  }

  @Override
  public boolean usesHighlights() {
    return withPattern;
  }

  @Override
  public @Nullable RowFormat rows() {
    return rows;
  }

  @Override
  public boolean isVerbatim() {
    return !withPattern && prefix.length == 0;
  }

  @Override
  public boolean isCopy() {
    return copy;
  }

  @Override
  public void header(TextRecord header) {
    write(header);
  }

  @Override
  public void accept(TextRecord record, boolean selected) {
    if (withPattern) {
      byte[] label = labels.apply(record.highlights().firstId());
      Fields.write(
          label != null ? label : Fields.shown(record.highlights().firstPattern(), hex), out);
      out.write('\t');
    }
    write(record);
  }

  private void write(TextRecord record) {
    out.write(prefix);
    out.write(record.text(), record.start(), record.end() - record.start());
  }
}
