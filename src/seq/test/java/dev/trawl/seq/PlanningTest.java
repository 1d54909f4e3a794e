package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.seq.index.IndexResources;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** Which matchers the planner runs for a reference's K-mers, and that the selection is the same. */
class PlanningTest {
  private static final int READS = 20_000;
  private static final long TEXT_BASES = 60L * READS;
  private static final Query QUERY = new Query(31, false, 0, true, false);
  private Settings settings = Settings.defaults().withThreads(2).withBatchBytes(8192);

  // The low bits of a Random repeat within this much text.
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void theFilterTakesOverWhileFewReadsMatch() {
    String reference = bases(20_000);
    assertThat(select(reference, read -> read < 500).placement().onCpu()).startsWith("filter");
  }

  @Test
  void theIndexComesBackWhenManyDo() {
    String reference = bases(20_000);
    assertThat(select(reference, read -> read > READS / 4).placement().onCpu())
        .containsExactly("kmer-index");
  }

  @Test
  void seedsRunBesideTheIndexForKmersWithAnAmbiguousLetter() {
    // Every read that is cut from the first half has only such K-mers.
    String reference = bases(10_000).replaceAll("(.{19}).", "$1N") + bases(10_000);
    Searcher.Statistics statistics = select(reference, read -> read % 1000 == 0);
    assertThat(statistics.placement().onCpu()).contains("filter", "kmer-index");
    assertThat(statistics.rounds()).isZero();

    // Without room for a table of the seeds, their hits wait for a round.
    settings = settings.withMemory(1 << 20);
    statistics = select(reference, read -> read % 1000 == 0);
    assertThat(statistics.placement().onCpu()).contains("filter", "kmer-index");
    assertThat(statistics.rounds()).isPositive();
  }

  /**
   * Searches reads of which the chosen ones are cut from the reference, and checks both outputs.
   */
  private Searcher.Statistics select(String reference, IntPredicate chosen) {
    StringBuilder all = new StringBuilder();
    StringBuilder matching = new StringBuilder();
    StringBuilder others = new StringBuilder();
    for (int read = 0; read < READS; read++) {
      int at = random.nextInt(reference.length() - 60);
      String letters = chosen.test(read) ? reference.substring(at, at + 60) : bases(60);
      String record = ">r" + read + "\n" + letters + "\n";
      all.append(record);
      (chosen.test(read) ? matching : others).append(record);
    }
    TargetsBuilder builder =
        new TargetsBuilder(QUERY, false, settings, IndexResources.of(settings, false));
    new PatternParser(QUERY, builder, new PatternCheck(QUERY)).add(reference.getBytes(UTF_8));
    Targets targets = builder.build();
    Searcher.Options options = new Searcher.Options(settings, "cpu", -1, Assertions::fail, false);
    Searcher searcher = null;
    // The unselected records make a round keep all of its text, so both ways are tried.
    for (boolean keepsOthers : new boolean[] {false, true}) {
      StringBuilder selected = new StringBuilder();
      StringBuilder unselected = new StringBuilder();
      SelectSink sink =
          SelectSink.of(new AtLeast(1), false, Trial.byMate(List.of(selected, selected)));
      if (keepsOthers) {
        sink.passOthersTo(Trial.byMate(List.of(unselected, unselected)));
      }
      Input input = Input.of("reads", Content.of(ByteBuffer.wrap(all.toString().getBytes(UTF_8))));
      searcher = targets.searcher(TEXT_BASES, options);
      try (Records records = Records.of(List.of(input), false, settings, Failures::raise)) {
        searcher.search(new SequenceSource(records, TEXT_BASES, targets), sink);
      }
      assertThat(difference(selected, matching)).isEmpty();
      assertThat(difference(unselected, keepsOthers ? others : "")).isEmpty();
    }
    return searcher.statistics();
  }

  /** The two texts around their first difference, as they are too long to print; empty if equal. */
  private static String difference(CharSequence actual, CharSequence expected) {
    int at = Arrays.mismatch(actual.chars().toArray(), expected.chars().toArray());
    return at < 0 ? "" : around(actual, at) + " and not " + around(expected, at);
  }

  private static CharSequence around(CharSequence text, int at) {
    return text.subSequence(Math.max(0, at - 80), Math.min(text.length(), at + 80));
  }

  private String bases(int length) {
    StringBuilder letters = new StringBuilder();
    random.ints(length, 0, 4).forEach(base -> letters.append("ACGT".charAt(base)));
    return letters.toString();
  }
}
