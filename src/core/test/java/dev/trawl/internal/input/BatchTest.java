package dev.trawl.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spans;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a batch of records keeps for the sink. */
class BatchTest {
  private static final StoredLayout LAYOUT = (stored, start, end) -> position -> start;
  private static final byte[] IDS = Arrays.copyOf("r1r2".getBytes(UTF_8), 4 + Bytes.PADDING);
  private static final Framing WITH_STORED =
      new Framing(Terminators.NEWLINE, true, false, false, false, Framing.Stored.RECORDS);

  private final RecordTable table = new RecordTable();
  private final Batch batch = new Batch(table);
  private final Slice slice =
      batch.addSlice(
          new Slice(new InputProgress(Input.of("in", Content.of(ByteBuffer.allocate(0))), 0)));

  @Test
  void compactionKeepsAllOfATouchedRecordWithItsFlagsAndStoredBytes() {
    add("AAAA");
    table.endRecord(0, 2, 0);
    add("CCCC");
    table.reserve(5);
    Arrays.fill(table.bytes(), 10, 14, (byte) 'G');
    table.endValue(14);
    table.setEnd(table.valueCount() - 1, 14, 1);
    table.flag(table.valueCount() - 1, 4);
    table.endRecord(2, 4, 1);
    slice.add(Span.of(table, new RecordRange(IDS, 0, 0, 2, 0, 0)), LAYOUT);
    Spans candidates = new Spans();
    candidates.add(11, 13);

    Batch copy = batch.compact(candidates, WITH_STORED, MatchRules.EXACT);

    assertThat(new String(copy.text(), 0, copy.to(), UTF_8)).isEqualTo("CCCC\0GGGG\0");
    assertThat(List.of(candidates.start(0), candidates.end(0))).containsExactly(6, 8);
    assertThat(List.of(copy.table().has(0, 4), copy.table().has(1, 4)))
        .containsExactly(false, true);
    assertThat(copy.table().ownedEnd(1)).isEqualTo(8);
    RecordRange kept = copy.slices().get(0).spans().get(0).records();
    assertThat(new String(kept.stored(), copy.table().start(0), 2, UTF_8)).isEqualTo("r2");
    assertThat(kept.recordsBefore()).isOne();
    assertThat(copy.slices().get(0).records()).isEqualTo(2);
  }

  @Test
  void aCutValueOwnsOnlyTheMatchesOutsideItsContext() {
    add("ACxACxAC");
    table.endRecord(0, 2, 0);
    slice.add(
        new Span(0, 2, 6, 8, 1000, 0, List.of(), new RecordRange(IDS, 0, 0, 1, 0, 0)), LAYOUT);
    slice.setCuts(true, true);

    List<Long> starts = new ArrayList<>();
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
    builder.add("AC".getBytes(UTF_8));
    try (PatternList list = builder.build(MatchRules.EXACT, Settings.defaults())) {
      Searcher.Options options =
          new Searcher.Options(Settings.defaults(), "cpu", -1, warning -> {}, true);
      Searcher.reusable(list, options, RecordTable.SEPARATOR)
          .searchBatch(
              batch,
              new LocateSink(
                  MatchKind.OVERLAPPING,
                  (start, end, cursor) -> starts.add(start),
                  Failures::raise));
    }
    assertThat(starts).containsExactly(1001L);
    assertThat(batch.compact(new Spans(), WITH_STORED, MatchRules.EXACT).slices().get(0).spans())
        .hasSize(1);
  }

  private void add(String value) {
    table.addValue(value.getBytes(UTF_8), 0, value.length());
  }
}
