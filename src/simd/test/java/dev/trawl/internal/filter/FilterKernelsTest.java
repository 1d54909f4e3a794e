package dev.trawl.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.filter.FilterShape.LengthClass;
import dev.trawl.internal.filter.FilterShape.Tier;
import dev.trawl.internal.kernel.ContextFront;
import dev.trawl.internal.kernel.FilterScanner;
import dev.trawl.internal.kernel.GateAlphabet;
import dev.trawl.internal.kernel.GateShortcuts;
import dev.trawl.internal.kernel.ShuffleTables;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.simd.Comparison;
import dev.trawl.simd.Pairs;
import dev.trawl.simd.Seeded;
import dev.trawl.spi.FilterTables;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** In the filter's package, because its builders are not public. */
class FilterKernelsTest extends Comparison {
  private static final int[] STRIDES = {1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32};
  private static final int LONGEST = 400;

  private record Probing(int gram, boolean packed, int stride, boolean front) {
    int shortest() {
      return gram + stride - 1;
    }
  }

  @Test
  void fillsTheSameBitsAndGivesTheSameKeys() {
    for (int stride : STRIDES) {
      compare(
          stride,
          data -> {
            byte[] text = data.text(3000, data.between(2, 256));
            List<byte[]> list = data.excerpts(text, 300, 1, 70);
            list.addAll(data.excerpts(text, 20, 64, LONGEST));
            BytePairModel pairModel = new BytePairModel(text, List.of());
            Seeded.withPatterns(
                list,
                patterns -> {
                  for (Probing probing : probings(stride)) {
                    FilterShape shape = shape(probing, data);
                    assertFills(patterns, shape, data.between(0, 3) == 0 ? null : pairModel);
                  }
                });
          });
    }
  }

  @Test
  void fillsAndProbesSeveralGates() {
    FilterShape shape =
        new FilterShape(
            List.of(
                new Tier(List.of(new LengthClass(4, 11, 2)), 3, false, 2, 1024, 64),
                new Tier(List.of(new LengthClass(12, 39, 5)), 8, false, 5, 4096, 64),
                new Tier(List.of(new LengthClass(40, LONGEST, 12)), 29, true, 12, 0, 256)),
            100);
    compare(
        "three gates",
        data -> {
          byte[] text = data.text(9000, 20);
          Seeded.withPatterns(
              data.excerpts(text, 500, 1, 90),
              patterns -> {
                Filter filter = assertFills(patterns, shape, new BytePairModel(text, List.of()));
                assertThat(assertProbes(filter.tables(), text, 0, 9000)).isPositive();
              });
        });
  }

  @Test
  void overlappingNgramsShareAboutAsManyWindowsAsPlanned() {
    List<LengthClass> classes = List.of(new LengthClass(32, 63, 8), new LengthClass(64, 999, 8));
    Tier tier = new Tier(classes, 16, false, 8, 0, 20_000);
    FilterShape shape = new FilterShape(List.of(tier), 4000);
    for (int n : new int[] {9, 13, 70}) {
      compare(
          n,
          data -> {
            List<byte[]> list = new ArrayList<>();
            for (int i = 0; i < 40; i++) {
              list.add(words(data.between(n, n + 100), data));
            }
            Seeded.withPatterns(
                list,
                new MatchRules(true, MatchRules.Boundary.WORD, false, false, n, false),
                patterns -> {
                  Filter filter = assertFills(patterns, shape, null);
                  Map<Long, Integer> sharing = assertHitsEachKey(filter, patterns);
                  assertThat(sharing.values()).allMatch(s -> s <= LengthHistogram.MOST_SHARING);
                  assertThat(sharing.size() / (double) tier.windows(patterns.histogram()))
                      .isBetween(0.6, 1.3);
                  assertFills(patterns, shape, new BytePairModel(list.get(0), List.of()));
                });
          });
    }
  }

  @Test
  void probesEveryShapeOfGate() {
    for (int stride : STRIDES) {
      for (Probing probing : probings(stride)) {
        compare(
            probing,
            data -> {
              int length = 400 * stride + data.between(200, 400);
              byte[] text = data.text(length, data.between(2, 256));
              int shortest = probing.shortest();
              FilterTables tables =
                  tables(data.excerpts(text, 40, shortest, shortest + 20), shape(probing, data));
              assertThat(assertProbes(tables, text, 0, length)).isPositive();
              assertProbes(tables, text, data.between(0, 70), length - data.between(0, 70));
            });
      }
    }
  }

  @Test
  void anAlphabetLeavesOutOnlyGramsWithOtherBytes() {
    for (int stride : STRIDES) {
      for (Probing probing : probings(stride)) {
        compare(probing, data -> assertSkips(probing, data));
      }
    }
  }

  @Test
  void anAlphabetLeavesOutGramsOfAnyForeignByte() {
    Tier tier = new Tier(List.of(new LengthClass(4, 4, 1)), 4, false, 1, 0, 2);
    long[] full = {-1, -1};
    FilterTables tables = new FilterTables(List.of(tier.gate(new byte[0], full)), full);
    compare(
        "each byte",
        data -> {
          byte[] text = data.text(1024, 1);
          for (int at = 0; at < 1024; at++) {
            text[at] = (byte) (at / 4);
          }
          for (int start = 0; start < 1024; start += 4) {
            GateAlphabet alphabet = new GateAlphabet();
            alphabet.add(text, start, 1);
            assertThat(
                    hits(
                        kernels.scanner(
                            tables, List.of(new GateShortcuts(alphabet, ContextFront.NONE))),
                        text,
                        0,
                        1024))
                .containsExactly((long) start << 32 | 4);
          }
        });
  }

  @Test
  void probesEveryShortLength() {
    for (int stride = 1; stride <= 5; stride++) {
      for (int gram : new int[] {1, 4, 8, 16, 32}) {
        Probing probing = new Probing(gram, gram > 16, stride, gram <= 8);
        compare(
            probing,
            data -> {
              byte[] text = data.text(340, 4);
              FilterTables tables =
                  tables(data.excerpts(text, 60, probing.shortest(), 50), shape(probing, data));
              for (int from = 0; from <= 340; from++) {
                assertProbes(tables, text, from, 340);
              }
            });
      }
    }
  }

  @Test
  void losesNoHitWhenTheBufferOverflows() {
    for (int frontBytes : new int[] {0, 64}) {
      compare(
          frontBytes,
          data -> {
            // With every bit set, each of 64 rotations gives a hit at each probe.
            byte[] front = new byte[frontBytes];
            Arrays.fill(front, (byte) 1);
            long[] full = {-1, -1};
            int stride = data.between(1, 3);
            Tier tier = new Tier(List.of(new LengthClass(64, 64, 64)), 1, false, stride, 0, 2);
            FilterTables tables = new FilterTables(List.of(tier.gate(front, full)), full);
            int length = 2000 * stride;
            assertThat(assertProbes(tables, data.text(length, 256), 0, length))
                .isGreaterThan(100_000);
          });
    }
  }

  @Test
  void shufflesFindExactlyTheWindows() {
    for (int shortest : new int[] {1, 2, 3, 4, 5, 6, 7, 20}) {
      for (int count : new int[] {1, 8, 9, 33, ShuffleTables.MOST_WINDOWS}) {
        compare(
            count + " patterns from length " + shortest,
            data -> {
              int length = data.between(2100, 4300);
              byte[] text = data.text(length, 1 << data.between(1, 8));
              List<byte[]> list = data.excerpts(text, count, shortest, shortest + 12);
              assertShuffles(list, shortest, text, length, data);
            });
      }
    }
  }

  /** The rough test pauses in the first half, where the patterns' nibbles are everywhere. */
  @Test
  void shufflesFindTheWindowsAsTheTextChanges() {
    compare(
        "two letters, then any byte",
        data -> {
          byte[] text = data.text(160_000, 256);
          System.arraycopy(data.text(80_000, 2), 0, text, 0, 80_000);
          assertShuffles(data.excerpts(text, 12, 6, 9), 6, text, 160_000, data);
        });
  }

  @Test
  void shufflesLoseNoHitWhenTheBufferOverflows() {
    compare(
        "one letter",
        data -> {
          byte[] text = data.text(100_000, 1);
          assertShuffles(data.excerpts(text, 3, 4, 4), 4, text, 100_000, data);
        });
  }

  @Test
  void testsKeysAgainstTheSecondFilter() {
    for (int count = 0; count <= 200; count++) {
      int size = count;
      compare(
          size,
          data -> {
            long[] keys = data.longs(size);
            long[] words = new long[data.between(1, 40)];
            for (int i = 0; i < size / 2; i++) {
              long hash = Hashes.second(keys[i]);
              words[Bloom.slot(hash, words.length)] |= Bloom.bits(hash);
            }
            boolean[] expected = new boolean[size];
            new CpuSecondFilter(keys, size / 2, words.length).test(keys, size, expected);
            boolean[] passed = new boolean[size];
            kernels.testKeys(words, keys, size, passed);
            assertThat(passed).isEqualTo(expected);
          });
    }
  }

  /** Every gram that a stored filter may have, with and without a front where it can have one. */
  private static List<Probing> probings(int stride) {
    List<Probing> probings = new ArrayList<>();
    for (int gram = 1; gram <= 32; gram++) {
      if (gram <= 8) {
        probings.add(new Probing(gram, false, stride, true));
      }
      if (gram <= 16) {
        probings.add(new Probing(gram, false, stride, false));
      }
      if (gram >= 8) {
        probings.add(new Probing(gram, true, stride, false));
      }
    }
    return probings;
  }

  /** One gate of one or two length classes, which may have spare rotations. */
  private static FilterShape shape(Probing probing, Seeded data) {
    int first = probing.shortest();
    int second = Math.min(LengthHistogram.LONG, first + data.between(1, 12));
    int stride = probing.stride();
    int rotations = data.between(stride, Math.min(64 - stride, second - probing.gram() + 1));
    List<LengthClass> classes =
        data.between(0, 2) == 0
            ? List.of(new LengthClass(first, LONGEST, stride))
            : List.of(
                new LengthClass(first, second - 1, stride),
                new LengthClass(second, LONGEST, rotations));
    int front = probing.front() ? 1 << data.between(1, 16) : 0;
    Tier tier =
        new Tier(classes, probing.gram(), probing.packed(), stride, front, data.between(16, 2000));
    return new FilterShape(List.of(tier), data.between(16, 500));
  }

  private static FilterBuilder builder(FilterShape shape, BytePairModel pairModel, int threads) {
    List<GateShortcuts> shortcuts =
        shape.tiers().stream()
            .map(tier -> new GateShortcuts(new GateAlphabet(), ContextFront.NONE))
            .toList();
    return new FilterBuilder(shape, pairModel, shortcuts, threads);
  }

  private static FilterTables tables(List<byte[]> list, FilterShape shape) {
    List<Filter> built = new ArrayList<>();
    Seeded.withPatterns(list, patterns -> built.add(builder(shape, null, 1).build(patterns, null)));
    return built.get(0).tables();
  }

  private Filter assertFills(Patterns patterns, FilterShape shape, BytePairModel pairModel) {
    Filter java = builder(shape, pairModel, 1).build(patterns, null);
    Filter filled = builder(shape, pairModel, 2).build(patterns, kernels);
    assertThat(filled.tables().windows()).as("%s", shape).isEqualTo(java.tables().windows());
    for (int i = 0; i < shape.tiers().size(); i++) {
      FilterTables.Gate gate = filled.tables().gates().get(i);
      assertThat(gate.words()).as("%s", shape).isEqualTo(java.tables().gates().get(i).words());
      assertThat(gate.front()).as("%s", shape).isEqualTo(java.tables().gates().get(i).front());
      assertThat(filled.shortcuts().get(i).alphabet().members())
          .as("%s", shape)
          .isEqualTo(java.shortcuts().get(i).alphabet().members());
    }

    int[] windows = IntStream.rangeClosed(0, LengthHistogram.LONG).map(java::windowOf).toArray();
    PatternReader block = patterns.newReader();
    for (int number = 0; number < patterns.blocks(); number++) {
      byte[] anchors = java.anchors().get(number);
      assertThat(filled.anchors().get(number)).as("%s", shape).isEqualTo(anchors);
      patterns.read(number, block);
      long[] expected = new long[block.size()];
      java.keys(block, expected);
      long[] keys = new long[block.size()];
      kernels.keys(block.ranges(), windows, anchors, keys);
      assertThat(keys).as("%s", shape).isEqualTo(expected);
    }
    return java;
  }

  private static byte[] words(int count, Seeded data) {
    StringBuilder words = new StringBuilder();
    for (int i = 0; i < count; i++) {
      words.append(Integer.toString(data.between(1300, 50_000_000), 36)).append(' ');
    }
    return words.toString().getBytes(StandardCharsets.US_ASCII);
  }

  /** Scans each pattern alone. Returns how many patterns have each key. */
  private static Map<Long, Integer> assertHitsEachKey(Filter filter, Patterns patterns) {
    Map<Long, Integer> sharing = new HashMap<>();
    PatternReader block = patterns.newReader();
    for (int number = 0; number < patterns.blocks(); number++) {
      patterns.read(number, block);
      long[] keys = new long[block.size()];
      filter.keys(block, keys);
      for (int i = 0; i < block.size(); i++) {
        Set<Long> hit = new HashSet<>();
        new CpuFilterScanner(filter.tables())
            .scan(
                block.bytes(),
                block.start(i),
                block.start(i) + block.length(i),
                (start, length) -> hit.add(Hashes.key(block.bytes(), start, length)));
        assertThat(hit).contains(keys[i]);
        sharing.merge(keys[i], 1, Integer::sum);
      }
    }
    return sharing;
  }

  /** Returns the number of hits. */
  private int assertProbes(FilterTables tables, byte[] text, int from, int to) {
    long[] expected = hits(new CpuFilterScanner(tables), text, from, to);
    assertThat(hits(kernels.scanner(tables), text, from, to)).isEqualTo(expected);
    return expected.length;
  }

  /** Plants patterns of a few letters in a text of all bytes, whose probes mostly go unmade. */
  private void assertSkips(Probing probing, Seeded data) {
    int shortest = probing.shortest();
    List<byte[]> list = data.excerpts(data.text(500, 12), 40, shortest, shortest + 20);
    int length = data.between(8000, 9000);
    byte[] text = data.text(length, 256);
    List<int[]> planted = new ArrayList<>();
    for (int at = data.between(0, 3); at < length - 100; at += data.between(0, 600)) {
      byte[] pattern = list.get(data.between(0, list.size() - 1));
      System.arraycopy(pattern, 0, text, at, pattern.length);
      planted.add(new int[] {at, pattern.length});
      at += pattern.length;
    }
    Seeded.withPatterns(
        list,
        patterns -> {
          Filter filter = builder(shape(probing, data), null, 1).build(patterns, kernels);
          FilterTables tables = filter.tables();
          FilterTables.Gate frontless =
              filter.shape().tiers().get(0).gate(new byte[0], tables.gates().get(0).words());
          FilterTables open = new FilterTables(List.of(frontless), tables.windows());
          long[] all = hits(new CpuFilterScanner(open), text, 0, length);
          for (int[] place : planted) {
            long hit = (long) place[0] << 32 | filter.windowOf(place[1]);
            // The text ends with the pattern, so that the last step is a partial one.
            long[] found = hits(filter.scannerOf(kernels), text, 0, place[0] + place[1]);
            assertThat(found).contains(hit);
            assertThat(all).contains(found);
          }
        });
  }

  /** Shuffles have no Java form, so they are held to the definition in {@link ShuffleTables}. */
  private void assertShuffles(
      List<byte[]> list, int shortest, byte[] text, int length, Seeded data) {
    FilterShape shape = shape(new Probing(shortest, shortest > 16, 1, false), data);
    Seeded.withPatterns(
        list,
        patterns -> {
          Filter filter = builder(shape, new BytePairModel(text, list), 1).build(patterns, null);
          ShuffleTables tables = new ShuffleBuilder(text).build(filter, patterns);
          Pairs windows = new Pairs();
          for (int i = 0; i < tables.count(); i++) {
            for (int at = 0; at + tables.windows()[i] <= length; at++) {
              if (Hashes.key(text, at, tables.windows()[i]) == tables.keys()[i]) {
                windows.add(at, tables.windows()[i]);
              }
            }
          }
          long[] all = windows.sorted();
          FilterScanner scanner = kernels.scanner(tables);
          assertThat(hits(scanner, text, 0, length)).isEqualTo(all);
          for (int from = length - 130; from <= length; from++) {
            long first = (long) from << 32;
            assertThat(hits(scanner, text, from, length))
                .isEqualTo(
                    Arrays.copyOfRange(all, -Arrays.binarySearch(all, first) - 1, all.length));
          }
        });
  }

  private static long[] hits(FilterScanner scanner, byte[] text, int from, int to) {
    Pairs hits = new Pairs();
    scanner.scan(text, from, to, hits);
    return hits.sorted();
  }
}
