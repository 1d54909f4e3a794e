package dev.trawl.gpu;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.seq.Flanks;
import dev.trawl.seq.PatternCheck;
import dev.trawl.seq.PatternParser;
import dev.trawl.seq.Query;
import dev.trawl.seq.Records;
import dev.trawl.seq.SequenceSource;
import dev.trawl.seq.Targets;
import dev.trawl.seq.TargetsBuilder;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.SequenceStore;
import dev.trawl.spi.Session;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;

/** A search of sequences through the real indexes and the real pipeline. */
final class SequenceSearch {
  private static final List<Integer> KS = List.of(31, 11, 64, 21, 32, 33, 47, 16);

  final Targets targets;

  /** What {@code --stats} calls the index. */
  final String matcher;

  private final List<String> reads;
  private final Searcher searcher;
  private final int minHits;

  SequenceSearch(Query query, List<String> patterns, List<String> reads, int minHits, int threads) {
    this.reads = reads;
    this.minHits = minHits;
    Settings settings =
        Settings.defaults().withEngine(Engine.LOOKUP).withThreads(threads).withBatchBytes(2000);
    TargetsBuilder builder =
        new TargetsBuilder(query, query.k() == 0, settings, IndexResources.of(settings, false));
    parse(patterns, query, builder);
    targets = builder.build();
    matcher = query.k() > 0 ? "kmer-index" : "mismatch-index";
    // For a long text, the keys of the mismatch index have neighbours.
    searcher =
        targets.searcher(
            1L << 24, new Searcher.Options(settings, "test", -1, Assertions::fail, false));
  }

  /** Guides and long probes, of which some have an N, and some need a PAM. */
  static SequenceSearch ofMismatches(int seed) {
    Random random = new Random(seed);
    int mismatches = 1 + seed % 4;
    String genome = bases(random, 2000) + "A".repeat(60) + "N".repeat(70) + "AT".repeat(30);
    List<String> probes = new ArrayList<>(List.of("A".repeat(24), "AT".repeat(12)));
    while (probes.size() < 40) {
      int length = seed % 3 == 0 ? 24 : 24 + random.nextInt(70);
      String probe = changed(random, piece(random, genome.substring(0, 2070), length), 2);
      probes.add(seed % 2 == 0 ? probe.replaceAll("[NR]", "C") : probe);
    }
    Flanks pam = seed % 5 == 4 ? new Flanks(List.of(), List.of("NR")) : Flanks.NONE;
    Query query = new Query(0, false, mismatches, seed % 4 != 2, seed % 7 == 3).with(pam);
    return new SequenceSearch(query, probes, reads(random, genome), 0, seed % 3 == 1 ? 2 : 1);
  }

  /** The same with gaps, and for some with IUPAC codes. Some only select reads. */
  static SequenceSearch ofEdits(int seed) {
    Random random = new Random(seed);
    int edits = 1 + seed % 6;
    boolean degenerate = seed % 4 == 1;
    String genome = bases(random, 2100) + "N".repeat(20) + "AAT".repeat(12);
    List<String> probes = new ArrayList<>(List.of("AAT".repeat(5 + edits * 2)));
    while (probes.size() < 12) {
      int length = 15 + edits * 6 + (seed % 2 == 0 ? 0 : random.nextInt(50));
      StringBuilder probe = new StringBuilder(piece(random, genome.substring(0, 2100), length));
      probe
          .deleteCharAt(random.nextInt(length))
          .insert(random.nextInt(length), degenerate ? 'R' : 'G');
      probes.add(probe.toString());
    }
    // The first read lacks a probe's first base, so the probe would start before the text.
    List<String> reads = new ArrayList<>(List.of(probes.get(0).substring(1)));
    reads.addAll(reads(random, genome));
    Flanks pam = seed % 5 == 3 ? new Flanks(List.of(), List.of("NR")) : Flanks.NONE;
    Query query = new Query(0, false, degenerate, edits, edits, seed % 4 != 2, seed == 7, pam);
    return new SequenceSearch(query, probes, reads, seed % 4 == 2 ? 1 : 0, seed % 3 == 1 ? 2 : 1);
  }

  /** A reference of several sequences, with a palindrome, a gap, and a repeat that is crowded. */
  static SequenceSearch ofKmers(int seed) {
    Random random = new Random(seed);
    int k = KS.get(seed % KS.size());
    String unit = bases(random, 37);
    String half = bases(random, 80);
    List<String> reference =
        List.of(
            bases(random, 3000) + half + otherStrand(half),
            bases(random, 1500) + "NNN" + bases(random, 1500) + "A".repeat(200),
            IntStream.range(0, 200)
                .mapToObj(i -> unit + bases(random, 1))
                .collect(Collectors.joining()));
    Query query =
        new Query(k, seed % 3 != 2, false, 0, 0, seed % 4 != 3, seed % 5 == 4, Flanks.NONE);
    List<String> reads = reads(random, String.join("", reference) + bases(random, 3000));
    return new SequenceSearch(query, reference, reads, 1 + seed % 3 * 20, seed % 3 == 1 ? 2 : 1);
  }

  /** The located matches, or the lines of the selected reads. */
  List<String> run(DevicePool devices) {
    return run(devices, reads);
  }

  List<String> run(DevicePool devices, List<String> reads) {
    List<String> rows = new ArrayList<>();
    // A long read comes in pieces, which depend on the size of the batches.
    StringBuilder selection = new StringBuilder();
    LocateSink.Receiver located =
        (start, end, match) -> rows.add(List.of(start, end, match.id(), match.distance()) + "");
    SelectionOutput selected =
        (read, isSelected) ->
            selection.append(
                new String(read.text(), read.start(), read.end() - read.start(), US_ASCII));
    BatchSink sink =
        minHits == 0
            ? new LocateSink(MatchKind.OVERLAPPING, located, Failures::raise)
            : SelectSink.of(new AtLeast(minHits), false, selected);
    search(devices, reads, sink);
    return minHits == 0 ? rows : selection.toString().lines().toList();
  }

  /** How often the first pattern matches. */
  long count(DevicePool devices) {
    CountSink counter = targets.newCounter(CountSink.Unit.MATCHES, 1);
    search(devices, reads, counter);
    return counter.count(0, 0);
  }

  private void search(DevicePool devices, List<String> reads, BatchSink sink) {
    String fastq =
        IntStream.range(0, reads.size())
            .mapToObj(i -> "@r" + i + "\n" + reads.get(i) + "\n+\n" + reads.get(i) + "\n")
            .collect(Collectors.joining());
    Input input = Input.of("reads", Content.of(ByteBuffer.wrap(fastq.getBytes(US_ASCII))));
    try (devices;
        Records records = Records.of(List.of(input), false, searcher.settings(), Failures::raise);
        SequenceSource source = new SequenceSource(records, fastq.length(), targets)) {
      searcher.search(source, sink, devices);
    }
  }

  /** The parts of the latest run's plan that a device ran. */
  List<String> onDevice() {
    return searcher.statistics().placement().onDevice();
  }

  /** Closes the session. */
  void assertAgreesOn(Session session) {
    List<String> expected = run(DevicePool.none());
    assertThat(expected).isNotEmpty();
    assertThat(run(Answers.pool("test", session, null))).isEqualTo(expected);
    // A quarter of a byte for each letter, and a batch that is late goes to the CPU.
    assertThat(searcher.statistics().traffic().hostCopiedBytes())
        .isGreaterThan(reads.stream().mapToLong(String::length).sum() / 8);
    assertThat(onDevice()).containsExactly(matcher);
  }

  static String bases(Random random, int length) {
    StringBuilder bases = new StringBuilder();
    random.ints(length, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }

  private static void parse(List<String> patterns, Query query, SequenceStore store) {
    PatternParser parser = new PatternParser(query, store, new PatternCheck(query));
    patterns.forEach(pattern -> parser.add(pattern.getBytes(US_ASCII)));
  }

  /** The first is longer than a batch, and the second is empty. */
  private static List<String> reads(Random random, String source) {
    List<String> reads = new ArrayList<>(List.of(source.substring(source.length() - 2100), ""));
    while (reads.size() < 40) {
      reads.add(changed(random, piece(random, source, 1 + random.nextInt(250)), 4));
    }
    return reads;
  }

  private static String piece(Random random, String source, int length) {
    int start = random.nextInt(source.length() - length);
    String piece = source.substring(start, start + length);
    return random.nextBoolean() ? piece : otherStrand(piece);
  }

  private static String changed(Random random, String sequence, int most) {
    char[] letters = sequence.toCharArray();
    for (int changes = random.nextInt(most + 1); changes > 0; changes--) {
      letters[random.nextInt(letters.length)] = "ACGTNR".charAt(random.nextInt(6));
    }
    return new String(letters);
  }

  private static String otherStrand(String sequence) {
    StringBuilder other = new StringBuilder();
    sequence.chars().forEach(letter -> other.append("TGCAN".charAt("ACGTN".indexOf(letter))));
    return other.reverse().toString();
  }
}
