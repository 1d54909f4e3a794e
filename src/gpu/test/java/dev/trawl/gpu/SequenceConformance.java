package dev.trawl.gpu;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.gpu.WatchedDriver.Step;
import dev.trawl.internal.backend.BlockingScan;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.seq.Query;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.spi.Device;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.KmerCountTables;
import dev.trawl.spi.KmerTables;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Traffic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tests of the kernels for sequences, which every driver must pass. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SequenceConformance {
  /** Several launches of several batches and tiles each, with room for their results. */
  static final Tiling SMALL = new Tiling(1 << 16, 3000, 1024, 64, 8);

  private static final Query ONE_MISMATCH = new Query(0, false, 1, false, false);

  private Driver driver;

  abstract Device device();

  @BeforeAll
  void openDriver() {
    driver = ((DriverDevice) device()).driver().get();
  }

  @AfterAll
  void closeDriver() {
    if (driver != null) {
      driver.close();
    }
  }

  @Test
  void locatesMismatchesAsTheCpuDoes() {
    for (int seed = 0; seed < 8; seed++) {
      SequenceSearch.ofMismatches(seed).assertAgreesOn(session());
    }
  }

  /** To a device, what follows a read is one mismatch. The host checks only hits near an end. */
  @Test
  void dropsAHitThatRunsPastTheEndOfARead() {
    String guide = SequenceSearch.bases(new Random(7), 24);
    List<String> reads = List.of(guide + guide + guide.substring(0, 23), guide + guide);
    SequenceSearch search = new SequenceSearch(ONE_MISMATCH, List.of(guide), reads, 0, 1);
    assertThat(search.count(Answers.pool("test", session(), null))).isEqualTo(4);
    assertThat(search.onDevice()).containsExactly(search.matcher);
  }

  @Test
  void findsEditsAsTheCpuDoes() {
    for (int seed = 0; seed < 8; seed++) {
      SequenceSearch.ofEdits(seed).assertAgreesOn(session());
    }
  }

  @Test
  void selectsByKmersAsTheCpuDoes() {
    for (int seed = 0; seed < 8; seed++) {
      SequenceSearch.ofKmers(seed).assertAgreesOn(session());
    }
  }

  /** A whole search would hide a launch that is declined. */
  @Test
  void countsEveryKmerOfEachRead() {
    Random random = new Random(1);
    for (int k : new int[] {11, 31, 32, 33, 64}) {
      String unit = SequenceSearch.bases(random, 37);
      String repeat = (unit + "A" + unit + "C").repeat(100);
      List<String> reference = List.of(SequenceSearch.bases(random, 500), repeat);
      String one = reference.get(0).substring(100, 300);
      String two = repeat.substring(0, 150);
      KmerIndex index = kmerSearch(k, reference, List.of()).targets.index();
      String text = one + "\n" + two + "N" + one.substring(0, k - 1) + "\n" + one.substring(0, k);
      try (Session session = session()) {
        assertThat(counts(session, index.tables(), text))
            .containsExactly(200, 201 - k, 351, 151 - k, text.length(), 1);
      }
    }
  }

  /** The CPU looks for those K-mers only if packing has met an N. */
  @Test
  void findsAKmerWithAnNWhereverItLiesInABatch() {
    String left = SequenceSearch.bases(new Random(5), 30);
    String right = SequenceSearch.bases(new Random(6), 30);
    for (String read : List.of("N" + right, left + "N", left + "N" + right)) {
      kmerSearch(31, List.of(left + "N" + right + left), List.of(read, left, right))
          .assertAgreesOn(session());
      kmerSearch(31, List.of(left + "N" + right + left), List.of(left, "AC", read))
          .assertAgreesOn(session());
    }
  }

  @Test
  void spreadsAnIndexOverBuffersAndDeclinesOneThatIsTooLarge() {
    String genome = SequenceSearch.bases(new Random(2), 40_000);
    KmerTables whole = kmerSearch(31, List.of(genome), List.of()).targets.index().tables();
    KmerTables sharded = withShardsCopied(whole, 8);
    long tableBytes =
        Stream.of(sharded.positionShards()).mapToLong(shard -> 8L * shard.words().limit()).sum();
    try (Session session = session(tableBytes / 3, 2 * tableBytes)) {
      assertThat(counts(session, sharded, genome.substring(0, 3000))).containsExactly(3000, 2970);
    }
    for (Session small :
        List.of(session(tableBytes / 5, 2 * tableBytes), session(tableBytes, tableBytes))) {
      try (small) {
        assertThat(small.load(new KmerCountTables(sharded, true))).isNull();
      }
    }
  }

  @Test
  void leavesAnIndexThatDoesNotFitToTheCpu() {
    for (SequenceSearch search : bothIndexes()) {
      List<String> expected = search.run(DevicePool.none());
      assertThat(search.run(Answers.pool("test", session(1 << 20, 1000), null)))
          .isEqualTo(expected);
      assertThat(search.onDevice()).isEmpty();
    }
  }

  /** Too many entries for one thread, too many hits, and too many ambiguous letters. */
  @Test
  void givesWhatIsTooHeavyBackToTheCpu() {
    Random random = new Random(3);
    String start = SequenceSearch.bases(random, 32);
    List<String> alike =
        IntStream.range(0, 3000).mapToObj(i -> start + SequenceSearch.bases(random, 20)).toList();
    List<String> last = List.of(alike.get(2999), alike.get(0));
    new SequenceSearch(ONE_MISMATCH, alike, last, 0, 1).assertAgreesOn(session());

    List<String> run = Collections.nCopies(12, "A".repeat(20));
    new SequenceSearch(ONE_MISMATCH, run, List.of("A".repeat(900)), 0, 1).assertAgreesOn(session());

    List<String> gappy = List.of(start, "AN".repeat(3000) + start);
    kmerSearch(31, List.of(start), gappy).assertAgreesOn(session());
  }

  @Test
  void sendsAQuarterAndWaitsOnceForALaunch() {
    Random random = new Random(4);
    String genome = SequenceSearch.bases(random, 30_000);
    List<String> reads =
        IntStream.range(0, 200).mapToObj(i -> genome.substring(150 * i, 150 * i + 150)).toList();
    List<String> guides = reads.stream().map(read -> read.substring(50, 70)).toList();
    for (SequenceSearch search :
        List.of(
            kmerSearch(31, List.of(genome), reads),
            new SequenceSearch(ONE_MISMATCH, guides, reads, 0, 1))) {
      Session tablesOnly = session();
      search.run(Answers.pool("test", tablesOnly, null), List.of());
      Session session = session();
      search.assertAgreesOn(session);
      Traffic before = tablesOnly.traffic();
      Traffic after = session.traffic();
      assertThat(after.bytesToDevice() - before.bytesToDevice()).isBetween(7500L, 11_500L);
      assertThat(after.bytesFromDevice()).isBetween(800L, 7500L);
      // A launch has two kernels, one of which clears the output.
      assertThat(after.waits() - before.waits()).isLessThanOrEqualTo(after.launches() / 2 + 1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void losesNothingWhenTheDeviceFails(Step step) {
    for (SequenceSearch search : bothIndexes()) {
      WatchedDriver sound = new WatchedDriver(driver);
      List<String> expected = search.run(DevicePool.none());
      search.assertAgreesOn(new DeviceSession(sound, SMALL));
      int failures = 0;
      for (int allowed : new int[] {0, sound.count(step) / 2, sound.count(step) - 1}) {
        WatchedDriver failing = new WatchedDriver(driver).failing(step, allowed);
        List<String> warnings = new CopyOnWriteArrayList<>();
        Session session = new DeviceSession(failing, SMALL);
        assertThat(search.run(Answers.pool("test", session, warnings::add))).isEqualTo(expected);
        assertThat(warnings).hasSize(failing.count(step) > allowed ? 1 : 0);
        assertThat(failing.held()).isZero();
        failures += warnings.size();
      }
      assertThat(failures).isPositive();
    }
  }

  private Session session() {
    return new DeviceSession(new WatchedDriver(driver), SMALL);
  }

  private Session session(long largestAllocation, long memory) {
    Driver.Limits real = driver.limits();
    Driver.Limits limits =
        new Driver.Limits(largestAllocation, real.scratchBytes(), real.groupSize(), 4);
    return new DeviceSession(new WatchedDriver(driver, limits).having(memory), SMALL);
  }

  private static List<SequenceSearch> bothIndexes() {
    return List.of(SequenceSearch.ofMismatches(0), SequenceSearch.ofKmers(0));
  }

  private static SequenceSearch kmerSearch(int k, List<String> reference, List<String> reads) {
    return new SequenceSearch(new Query(k, false, 0, true, false), reference, reads, 1, 1);
  }

  /** Each position that has a count, followed by the count. */
  private static List<Integer> counts(Session session, KmerTables index, String text) {
    LoadedTable table = session.load(new KmerCountTables(index, true));
    byte[] letters = Arrays.copyOf(text.getBytes(US_ASCII), text.length() + DeviceText.PADDING);
    List<Integer> found = new ArrayList<>();
    assertThat(
            BlockingScan.ofBases(
                session,
                table,
                letters,
                text.length(),
                (end, count) -> Collections.addAll(found, end, count)))
        .isTrue();
    return found;
  }

  /** The same index with more shards. A copy of a shard still has all the keys that lead to it. */
  private static KmerTables withShardsCopied(KmerTables index, int copies) {
    KmerTables.Shard[] shards = new KmerTables.Shard[copies * index.positionShards().length];
    Arrays.setAll(shards, i -> index.positionShards()[i % index.positionShards().length]);
    return new KmerTables(
        index.k(),
        index.minimizerLength(),
        shards,
        index.repeatShards(),
        index.referencePages(),
        index.bases(),
        index.stretches(),
        index.firstStretchOfBlock(),
        index.blockShift());
  }
}
