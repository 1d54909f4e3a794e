package dev.trawl.simd;

import static dev.trawl.simd.KmerIndexTest.bases;
import static dev.trawl.simd.KmerIndexTest.family;
import static dev.trawl.simd.KmerIndexTest.read;
import static dev.trawl.simd.KmerIndexTest.reverseComplement;
import static dev.trawl.simd.KmerIndexTest.sequence;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.Coverage;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.Threshold;
import dev.trawl.seq.Flanks;
import dev.trawl.seq.IndexCompiler;
import dev.trawl.seq.LeftOut;
import dev.trawl.seq.Locator;
import dev.trawl.seq.Query;
import dev.trawl.seq.Records;
import dev.trawl.seq.SequenceSource;
import dev.trawl.seq.Targets;
import dev.trawl.seq.TargetsBuilder;
import dev.trawl.seq.index.IndexFile;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.SequenceStore;
import dev.trawl.simd.PlainKmerSets.Hit;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whole searches for K-mers against {@link PlainKmerSets}: with repeats, N, palindromes, pairs, and
 * batches that cut the records. Some K are served by seeds, and some indexes are stored.
 */
class KmerSearchTest extends Comparison {
  private static final int SEARCHES = 24;

  @TempDir Path folder;

  @Test
  void selectionsCountsCoverageAndLocationsAgreeWithSets() {
    for (int i = 0; i < SEARCHES; i++) {
      SequenceKernels used = i % 4 == 3 ? JavaSequenceKernels.INSTANCE : kernels.sequences();
      boolean crowded = i % 3 == 0;
      compareSlow("search " + i, data -> new Search(data, used, crowded).check());
    }
  }

  private final class Search {
    private final Query query;
    private final Settings settings;
    private final IndexResources resources;
    private final List<String> patterns = new ArrayList<>();
    private final List<String> except = new ArrayList<>();
    private final double leastEntropy;
    private final boolean stored;
    private final boolean paired;
    private final List<List<String>> records = new ArrayList<>();
    private final int least;
    private final int percent;
    private final Threshold threshold;
    private final PlainKmerSets sets;
    private final List<List<Hit>> hits;

    Search(Seeded data, SequenceKernels kernels, boolean crowded) {
      int k = crowded ? data.between(11, 31) : data.between(6, 68);
      query =
          new Query(k, oneIn(3, data), false, 0, 0, !oneIn(4, data), oneIn(4, data), Flanks.NONE);
      settings =
          Settings.defaults()
              .withThreads(2)
              .withMemory(oneIn(3, data) ? 4 * Sizes.MIB : Sizes.GIB)
              .withBatchBytes(128 << data.between(0, 7));
      resources = new IndexResources(kernels, 2, Sizes.GIB, true);
      String element = bases(data, 90);
      for (int i = 0; i < 5; i++) {
        patterns.add(sequence(data, element));
      }
      patterns.add(patterns.get(0));
      patterns.add(reverseComplement(patterns.get(1)));
      if (crowded) {
        String copies = family(data, element);
        patterns.add(copies.substring(0, 9000));
        patterns.add(reverseComplement(copies.substring(9000)));
      }
      String joined = String.join("", patterns);
      for (int i = oneIn(2, data) ? 0 : 12; i > 0; i--) {
        except.add("A" + read(data, joined));
      }
      leastEntropy = oneIn(2, data) ? 0 : data.between(200, 900) / 997.0;
      stored = KmerIndex.supports(k) && oneIn(2, data);
      paired = oneIn(2, data);
      for (int i = 0; i < 40; i++) {
        String first = read(data, joined) + (oneIn(3, data) ? bases(data, 600) : "");
        first += oneIn(3, data) ? read(data, joined) : "";
        records.add(paired ? List.of(first, read(data, joined)) : List.of(first));
      }
      least = oneIn(2, data) ? 1 : data.between(2, 40);
      percent = oneIn(2, data) ? 0 : 5 * data.between(1, 10);
      threshold = new Threshold(least, percent / 100.0, k);
      sets = new PlainKmerSets(query, patterns, except, leastEntropy);
      hits = records.stream().map(sets::hits).toList();
    }

    void check() {
      SelectSink selection = SelectSink.of(new AtLeast(threshold), false, null);
      run(targets(false), selection);
      assertThat(selection.count())
          .isEqualTo(IntStream.range(0, records.size()).filter(i -> meets(i, hits.get(i))).count());
      Targets named = targets(true);
      // For each record and pattern, the hits that count.
      List<List<List<Hit>>> counted = new ArrayList<>();
      for (int record = 0; record < records.size(); record++) {
        counted.add(hitsByPattern(record));
      }
      checkCounts(named, counted);
      checkCoverage(named, counted);
      checkLocations(named);
    }

    private boolean meets(int record, List<Hit> some) {
      return sets.meets(some, records.get(record), least, percent);
    }

    private List<List<Hit>> hitsByPattern(int record) {
      return IntStream.range(0, patterns.size())
          .mapToObj(
              pattern -> hits.get(record).stream().filter(hit -> hit.pattern() == pattern).toList())
          .map(own -> meets(record, own) ? own : List.<Hit>of())
          .toList();
    }

    private void checkCounts(Targets targets, List<List<List<Hit>>> counted) {
      long[] matches = new long[patterns.size()];
      long[] holders = new long[patterns.size()];
      long[] best = new long[patterns.size()];
      for (List<List<Hit>> record : counted) {
        List<Integer> places =
            record.stream().map(own -> PlainKmerSets.places(own).size()).toList();
        List<Integer> leaders = new ArrayList<>();
        for (int pattern = 0; pattern < patterns.size(); pattern++) {
          matches[pattern] += record.get(pattern).size();
          holders[pattern] += Math.min(1, places.get(pattern));
          if (places.get(pattern) >= Math.max(1, Collections.max(places))) {
            leaders.add(pattern);
          }
        }
        if (leaders.stream().map(patterns::get).distinct().count() == 1) {
          leaders.forEach(pattern -> best[pattern]++);
        }
      }
      assertThat(count(targets, CountSink.Unit.MATCHES)).isEqualTo(matches);
      assertThat(count(targets, CountSink.Unit.RECORDS)).isEqualTo(holders);
      assertThat(count(targets, CountSink.Unit.MOST_MATCHES)).isEqualTo(best);
    }

    private long[] count(Targets targets, CountSink.Unit unit) {
      CountSink sink = targets.newCounter(unit, 1).atLeast(threshold);
      run(targets, sink);
      return IntStream.range(0, patterns.size()).mapToLong(each -> sink.count(0, each)).toArray();
    }

    private void checkCoverage(Targets targets, List<List<List<Hit>>> counted) {
      Coverage coverage = targets.newCoverage(resources);
      run(targets, targets.newCounter(coverage).atLeast(threshold));
      for (int pattern = 0; pattern < patterns.size(); pattern++) {
        List<Hit> places = new ArrayList<>();
        for (List<List<Hit>> record : counted) {
          places.addAll(PlainKmerSets.places(record.get(pattern)));
        }
        assertThat(coverage.row(pattern)).isEqualTo(sets.coverage(pattern, places));
      }
    }

    private void checkLocations(Targets targets) {
      Iterator<Hit> expected = hits.stream().flatMap(List::stream).iterator();
      Locator.Output output =
          new Locator.Output() {
            @Override
            public void write(Locator.Location at) {
              Hit hit = expected.next();
              String kmer =
                  written(hit.pattern()).substring(hit.offset(), hit.offset() + query.k());
              Assertions.assertEquals(
                  List.of("p" + hit.pattern(), kmer, (long) hit.start(), hit.reversed()),
                  List.of(text(at.name()), text(at.pattern()), at.start(), at.reversed()));
            }
          };
      run(
          targets,
          new LocateSink(
              MatchKind.OVERLAPPING,
              LocateSink.Detail.NAMES,
              new Locator(targets, output),
              Failures::raise));
      assertThat(expected).isExhausted();
    }

    /** The case tells which of two equal K-mers is printed. */
    private String written(int pattern) {
      String letters = patterns.get(pattern);
      int half = letters.length() / 2;
      return letters.substring(0, half) + letters.substring(half).toLowerCase(Locale.ROOT);
    }

    private Targets targets(boolean named) {
      Query ofExcept = new Query(query.k(), false, 0, true, false);
      TargetsBuilder excepted = new TargetsBuilder(ofExcept, false, settings, resources);
      except.forEach(sequence -> add(sequence, "", excepted));
      LeftOut leftOut = new LeftOut(query.k(), settings, warning -> {});
      leftOut.addMatchesOf(excepted.build());
      leftOut.addEntropyUnder(leastEntropy);
      TargetsBuilder builder = new TargetsBuilder(query, named, settings, resources);
      IndexCompiler compiler = stored ? new IndexCompiler(query, resources) : null;
      for (int pattern = 0; pattern < patterns.size(); pattern++) {
        add(written(pattern), "p" + pattern, stored ? compiler : builder);
      }
      if (!stored) {
        return builder.build(leftOut);
      }
      compiler.save(folder.resolve("index.trawl"), leftOut);
      IndexFile file = IndexFile.open(folder.resolve("index.trawl"), 1);
      LeftOut asStored = new LeftOut(query.k(), settings, warning -> {});
      asStored.addStored(file.leftOut());
      return builder.build(file.index(resources, Assertions::fail), asStored);
    }

    private void run(Targets targets, BatchSink sink) {
      StringBuilder fasta = new StringBuilder();
      records.forEach(mates -> mates.forEach(mate -> fasta.append(">r\n" + mate + "\n")));
      Input input =
          Input.of("reads", Content.of(ByteBuffer.wrap(fasta.toString().getBytes(ISO_8859_1))));
      try (Records reads = Records.of(List.of(input), paired, settings, Failures::raise)) {
        targets
            .searcher(
                fasta.length(), new Searcher.Options(settings, "cpu", -1, Assertions::fail, false))
            .search(new SequenceSource(reads, fasta.length(), targets), sink);
      }
    }
  }

  private static void add(String letters, String name, SequenceStore store) {
    store.add(letters.getBytes(ISO_8859_1), 0, letters.length());
    store.end(name.getBytes(ISO_8859_1), 0, name.length());
  }

  private static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  private static boolean oneIn(int chances, Seeded data) {
    return data.between(1, chances) == 1;
  }
}
