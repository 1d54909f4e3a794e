package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.Summary;
import dev.trawl.seq.index.IndexResources;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Every mode, on every engine, against {@link Naive}. A subclass runs it on another backend. */
public class AgreementTest {
  protected String backend() {
    return "cpu";
  }

  protected int trials() {
    return 1500;
  }

  @Test
  protected void allModesAgreeWithANaiveSearch() {
    checkAll(trials(), false);
  }

  @Test
  protected void editsAgreeWithDynamicProgramming() {
    checkAll(trials() / 5, true);
  }

  private void checkAll(int trials, boolean withEdits) {
    String backend = backend();
    assumeUsable(backend);
    int withHits = 0;
    for (int seed = 0; seed < trials; seed++) {
      try {
        withHits += check(new Trial(seed * 7919L, withEdits), backend) ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    assertThat(withHits).isGreaterThan(trials / 3);
  }

  /** In CI, a backend that cannot be used is a failure. */
  private static void assumeUsable(String backend) {
    try {
      open(backend).close();
    } catch (TrawlException e) {
      assumeTrue("true".equals(System.getenv("CI")), e.getMessage());
      throw e;
    }
  }

  private static DevicePool open(String backend) {
    // The only warning is that the CPU has taken over.
    return Backends.open(new Backends.Request(backend, -1), Assertions::fail);
  }

  private static boolean check(Trial trial, String backend) {
    int command = trial.nextInt(5);
    List<String> before = command > 2 ? List.of() : trial.flanks();
    List<String> after = command > 2 ? List.of() : trial.flanks();
    // The naive search knows no region for an alignment's flanks.
    boolean takesRegion =
        !trial.query.circular() && (trial.query.indels() == 0 || before.size() + after.size() == 0);
    Region region = takesRegion ? trial.region() : null;
    List<List<Naive.Hit>> expected =
        trial.sequences.stream().map(each -> hits(trial, each, before, after, region)).toList();
    TargetsBuilder builder =
        new TargetsBuilder(
            trial.query.with(new Flanks(before, after, region != null)),
            command <= 2,
            trial.settings,
            IndexResources.of(trial.settings, false));
    PatternParser parser = new PatternParser(trial.query, builder, new PatternCheck(trial.query));
    trial.patterns.forEach(pattern -> parser.add(pattern.getBytes(UTF_8)));

    long likelyBases = 1L << (10 + trial.nextInt(20));
    Targets targets = builder.build();

    Searcher searcher =
        targets.searcher(
            likelyBases >> 8,
            new Searcher.Options(trial.settings, backend, -1, Assertions::fail, false));
    BiConsumer<BatchSink, Records> search =
        (sink, records) -> {
          if (region != null) {
            records.searchOnly(region);
          }
          Summary summary = trial.nextInt(3) == 0 ? sink.summarize() : null;
          searcher.search(new SequenceSource(records, likelyBases, targets), sink);
          if (summary != null) {
            checkSummary(trial, expected, records.arePaired() ? 2 : 1, command <= 2, summary);
          }
        };
    switch (command) {
      case 0, 1 -> checkLocations(trial, expected, targets, search);
      case 2 -> checkCounts(trial, expected, targets, search);
      default -> checkSelection(trial, expected, search);
    }
    return expected.stream().anyMatch(hits -> !hits.isEmpty());
  }

  private static List<Naive.Hit> hits(
      Trial trial,
      String sequence,
      List<String> before,
      List<String> after,
      @Nullable Region region) {
    int length = sequence.length();
    long first = region == null ? 1 : region.first() + (region.first() < 0 ? length + 1 : 0);
    long last =
        region == null ? Long.MAX_VALUE : region.last() + (region.last() < 0 ? length + 1 : 0);
    if (region == null || trial.query.indels() == 0) {
      return Naive.flankedHits(trial.patterns, sequence, trial.query, before, after).stream()
          .filter(hit -> hit.start() >= first - 1 && hit.end() <= last)
          .toList();
    }
    int from = (int) Sizes.clamp(first - 1, 0, length);
    String part = sequence.substring(from, (int) Sizes.clamp(last, from, length));
    return Naive.flankedHits(trial.patterns, part, trial.query, before, after).stream()
        .map(
            hit ->
                new Naive.Hit(
                    hit.pattern(),
                    hit.probe(),
                    hit.reversed(),
                    from + hit.start(),
                    from + hit.end(),
                    hit.matched(),
                    hit.mismatches()))
        .toList();
  }

  private static void checkSummary(
      Trial trial,
      List<List<Naive.Hit>> expected,
      int mates,
      boolean selectsNone,
      Summary summary) {
    List<Summary.Entry> inputs = summary.entries();
    assertThat(inputs.stream().mapToLong(Summary.Entry::records).sum())
        .isEqualTo(expected.size() / mates);
    assertThat(inputs.stream().mapToLong(Summary.Entry::size).sum())
        .isEqualTo(String.join("", trial.sequences).length());
    long matching =
        IntStream.range(0, expected.size())
            .filter(read -> !expected.get(read).isEmpty())
            .map(read -> read / mates)
            .distinct()
            .count();
    if (selectsNone) {
      assertThat(inputs.stream().mapToLong(Summary.Entry::selected).sum()).isEqualTo(matching);
    }
  }

  private static void checkLocations(
      Trial trial,
      List<List<Naive.Hit>> expected,
      Targets targets,
      BiConsumer<BatchSink, Records> search) {
    List<List<?>> wanted = new ArrayList<>();
    for (int record = 0; record < expected.size(); record++) {
      for (Naive.Hit hit : expected.get(record)) {
        wanted.add(
            List.of(
                Trial.id(record),
                trial.patterns.get(hit.pattern()),
                hit.probe(),
                hit.reversed(),
                (long) hit.start(),
                (long) hit.end(),
                hit.matched(),
                hit.mismatches()));
      }
    }
    List<List<?>> rows = new ArrayList<>();
    Locator.Output output =
        new Locator.Output() {
          @Override
          public void write(Locator.Location at) {
            rows.add(
                List.of(
                    text(at.id()),
                    text(at.name()),
                    text(at.pattern()),
                    at.reversed(),
                    at.start(),
                    at.end(),
                    text(at.matched()),
                    at.mismatches()));
          }
        };
    search.accept(
        new LocateSink(
            MatchKind.OVERLAPPING,
            LocateSink.Detail.NAMES,
            new Locator(targets, output),
            Failures::raise),
        inTwoFiles(trial, false));
    assertThat(rows).isEqualTo(wanted);
  }

  private static void checkCounts(
      Trial trial,
      List<List<Naive.Hit>> expected,
      Targets targets,
      BiConsumer<BatchSink, Records> search) {
    boolean hasBest = trial.query.k() == 0 || trial.query.substitutions() == 0;
    CountSink.Unit best = trial.query.k() > 0 ? CountSink.Unit.MOST_MATCHES : CountSink.Unit.BEST;
    CountSink.Unit unit =
        List.of(CountSink.Unit.MATCHES, CountSink.Unit.RECORDS, best)
            .get(trial.nextInt(hasBest ? 3 : 2));
    int mates = 1 + trial.nextInt(2);
    int cut = mates * trial.nextInt(expected.size() / mates + 1);
    long[][] wanted = new long[2][trial.patterns.size()];
    long ties = 0;
    for (int first = 0; first < expected.size(); first += mates) {
      List<List<Naive.Hit>> hits = expected.subList(first, first + mates);
      List<Integer> counted = Naive.counted(hits, trial.patterns, unit);
      ties += counted.isEmpty() && !hits.stream().allMatch(List::isEmpty) ? 1 : 0;
      for (int pattern : counted) {
        wanted[first < cut ? 0 : 1][pattern]++;
      }
    }
    CountSink counter = targets.newCounter(unit, 2);
    search.accept(counter, inTwoFiles(trial, mates == 2, cut));
    for (int file = 0; file < 2; file++) {
      for (int pattern = 0; pattern < trial.patterns.size(); pattern++) {
        assertThat(counter.count(file, pattern)).isEqualTo(wanted[file][pattern]);
      }
    }
    assertThat(counter.ties()).isEqualTo(ties);
  }

  private static void checkSelection(
      Trial trial, List<List<Naive.Hit>> expected, BiConsumer<BatchSink, Records> search) {
    int minHits = 1 + trial.nextInt(2) * trial.nextInt(6);
    boolean inverted = trial.nextInt(2) == 0;
    int mates = 1 + trial.nextInt(2);
    List<String> wanted = new ArrayList<>(List.of("", ""));
    long selected = 0;
    for (int first = 0; first < expected.size(); first += mates) {
      boolean matches =
          expected.subList(first, first + mates).stream()
              .anyMatch(
                  hits ->
                      hits.stream().map(hit -> List.of(hit.start(), hit.end())).distinct().count()
                          >= minHits);
      selected += matches != inverted ? 1 : 0;
      for (int mate = 0; mate < mates && matches != inverted; mate++) {
        wanted.set(mate, wanted.get(mate) + trial.records.get(first + mate));
      }
    }
    List<StringBuilder> written = List.of(new StringBuilder(), new StringBuilder());
    boolean prints = trial.nextInt(4) > 0;
    Records records =
        mates == 2 && trial.nextInt(2) == 0
            ? Records.paired(mateFile(trial, 0), mateFile(trial, 1), trial.settings)
            : inTwoFiles(trial, mates == 2);

    SelectSink selector =
        SelectSink.of(new AtLeast(minHits), inverted, prints ? Trial.byMate(written) : null);
    search.accept(selector, records);
    assertThat(selector.count()).isEqualTo(selected);
    assertThat(written.stream().map(String::valueOf).toList())
        .isEqualTo(prints ? wanted : List.of("", ""));
  }

  private static Records inTwoFiles(Trial trial, boolean interleaved) {
    return inTwoFiles(trial, interleaved, trial.nextInt(trial.records.size() + 1));
  }

  private static Records inTwoFiles(Trial trial, boolean interleaved, int cut) {
    int all = trial.records.size();
    List<Input> files =
        List.of(
            trial.input(trial.records.subList(0, cut)),
            trial.input(trial.records.subList(cut, all)));
    return Records.of(files, interleaved, trial.settings, Failures::raise);
  }

  private static Input mateFile(Trial trial, int mate) {
    return trial.input(
        IntStream.range(0, trial.records.size() / 2)
            .mapToObj(i -> trial.records.get(2 * i + mate))
            .toList());
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}
