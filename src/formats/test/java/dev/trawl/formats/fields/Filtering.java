package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.text.MatchRules;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What {@code grep -v} makes of one input, in batches of a chosen size. */
record Filtering(String copy, List<String> records, List<String> messages) {
  /** The strings stand for bytes. A copy that fails is empty. */
  static Filtering of(
      byte[] input, RecordQuery query, String pattern, int batchBytes, boolean stream) {
    Settings settings =
        Settings.defaults().withThreads(1 + batchBytes % 3).withBatchBytes(batchBytes);
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
    builder.add(pattern.getBytes(UTF_8));
    StringBuilder copy = new StringBuilder();
    List<String> records = new ArrayList<>();
    List<String> messages = new ArrayList<>();
    SelectionOutput output =
        new SelectionOutput() {
          @Override
          public boolean isCopy() {
            return true;
          }

          @Override
          public void header(TextRecord header) {
            accept(header, false);
          }

          @Override
          public void accept(TextRecord record, boolean selected) {
            copy.append(
                new String(
                    record.text(), record.start(), record.end() - record.start(), ISO_8859_1));
            if (selected) {
              records.add(record.number() + ":" + record.offset());
            }
          }

          @Override
          public void end(Input ended, long selected, TrawlException failure) {
            if (failure != null) {
              copy.setLength(0);
              messages.add(failure.getMessage());
            }
          }
        };
    Content content =
        stream
            ? new Content.Streamed(new ByteArrayInputStream(input), false)
            : Content.of(ByteBuffer.wrap(input));
    Consumer<String> warnings =
        warning -> {
          if (warning.contains("skipped")) {
            messages.add(warning);
          }
        };
    try (PatternList list = builder.build(MatchRules.EXACT, settings)) {
      Selection.LineOptions lines =
          new Selection.LineOptions(true, true, Selection.Binary.TEXT, false);
      new Searcher(list, new Searcher.Options(settings, "cpu", -1, warnings, true))
          .search(
              query.source(Inputs.of(Input.of("in", content))),
              list.lineSink(Selection.all(true), lines, output));
    }
    return new Filtering(copy.toString(), records, messages);
  }

  /** The batch is no larger than it must be, as fuzzing would otherwise be spent on clearing it. */
  static Filtering inOneBatch(byte[] input, RecordQuery query, String pattern) {
    // A multiple of three gives one thread.
    return of(input, query, pattern, 3 * (input.length + 64), false);
  }

  /** The result for one batch, after checking that it is the same in batches of this size. */
  static Filtering inAnyBatches(byte[] input, RecordQuery query, String pattern, int batchBytes) {
    Filtering whole = inOneBatch(input, query, pattern);
    assertThat(of(input, query, pattern, batchBytes, input.length % 2 == 0))
        .as(() -> batchBytes + " bytes at a time of " + new String(input, UTF_8))
        .isEqualTo(whole);
    return whole;
  }
}
