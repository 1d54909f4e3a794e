package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.OpenDevice;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Session;
import dev.trawl.testing.Harness;
import dev.trawl.testing.Scenario;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whether a search gives a large card enough work in each launch, within its memory. */
class FillingTest {
  /** 132 multiprocessors of 2,048 threads, as an H100 has. */
  private static final int RESIDENT_GROUPS = 1056;

  private static final int TEXT_BYTES = 400 * Sizes.MIB;

  /** The text stands for the start of a longer one, since a short text gets smaller launches. */
  private static final long PLANNED_BYTES = 4L * TEXT_BYTES;

  @TempDir Path folder;

  /** A large card that counts what it is asked for, and finds nothing. */
  private static final class IdleCard implements Driver {
    final List<Integer> grids = new CopyOnWriteArrayList<>();
    final AtomicLong pinnedBytes = new AtomicLong();

    @Override
    public Limits limits() {
      return new Limits(Long.MAX_VALUE, 48 << 10, LARGEST_GROUP, RESIDENT_GROUPS);
    }

    @Override
    public Memory allocate(long bytes) {
      return () -> {};
    }

    @Override
    public Queue newQueue(int stagingBytes) {
      pinnedBytes.addAndGet(stagingBytes);
      ByteBuffer staging = ByteBuffer.allocateDirect(stagingBytes).order(ByteOrder.LITTLE_ENDIAN);
      return new Queue() {
        @Override
        public ByteBuffer staging() {
          return staging;
        }

        @Override
        public void upload(int stagingOffset, Memory to, long offset, int bytes) {}

        @Override
        public void download(Memory from, long offset, int stagingOffset, int bytes) {}

        @Override
        public void launch(Kernel kernel, int groups, int scratchBytes, Object... arguments) {
          if (kernel != Kernel.CLEAR_WORDS) {
            grids.add(groups);
          }
        }

        @Override
        public void await() {}

        @Override
        public void close() {}
      };
    }

    @Override
    public void close() {}
  }

  @ParameterizedTest
  @CsvSource({
    "FFBF, 1, true",
    "FFBF, 16, true",
    "FFBF, 16, false",
    "DFA, 64, true",
    "DFA, 16, false"
  })
  void gridsFillTheCardWhateverTheThreads(Engine engine, int threads, boolean forced)
      throws IOException {
    Path file = folder.resolve("zeros");
    try (RandomAccessFile zeros = new RandomAccessFile(file.toFile(), "rw")) {
      zeros.setLength(TEXT_BYTES);
    }
    Settings settings =
        Settings.defaults().withEngine(engine).withThreads(threads).withLargeBatches();
    IdleCard card = new IdleCard();
    try (DevicePool pool =
        new DevicePool(forced ? DevicePool.Role.FORCED : DevicePool.Role.OPTIONAL)) {
      Session session = new DeviceSession(card, Tiling.DEFAULT);
      pool.add(List.of(new OpenDevice("cuda", OpenDevice.ONLY_DEVICE, session, null)));
      try (Harness harness = new Harness(scenario(1000, "", settings), pool)) {
        assertThat(harness.reading(List.of(Input.of("zeros", Content.of(file)))).total()).isZero();
      }
    }
    assertThat(card.grids).isNotEmpty();
    // The last launch is shorter. So is one that takes the oldest batch from a thread that the
    // system had paused, since no other batch can be delivered before that one.
    assertThat(card.grids)
        .filteredOn(grid -> grid < RESIDENT_GROUPS)
        .hasSizeLessThanOrEqualTo(threads == 1 ? 1 : card.grids.size() / 3);
    assertThat(card.pinnedBytes.get()).isLessThan(settings.memory() / 3);
  }

  @Test
  void aBatchIsSizedByTheCardsMultiprocessors() {
    assertThat(batchBytesWith(132)).isEqualTo(33 * Sizes.MIB);
    assertThat(batchBytesWith(4)).isEqualTo(16 * Sizes.MIB);
    assertThat(batchBytesWith(1000)).isEqualTo(64 * Sizes.MIB);
  }

  @Test
  void aRoundOverThousandsOfBlocksWaitsAFewTimes() {
    Settings settings = Settings.defaults().withEngine(Engine.FFBF).withThreads(2);
    Scenario empty = scenario(30_000, "", settings);
    String text = String.join("\n", empty.patterns().subList(100, 400)) + "\n";
    try (Session session = StandIn.devices().get(0).open();
        Harness harness = new Harness(scenario(30_000, text, settings), session)) {
      long before = session.traffic().waits();
      assertThat(harness.lineCount()).isEqualTo(300);
      assertThat(harness.search().counters().rounds()).isOne();
      assertThat(session.traffic().waits() - before).isLessThan(10);
    }
  }

  /** The JVM puts off a collection while native code holds an array. */
  @Test
  void theHeapIsCollectedWhileTheDriverCompiles() throws Exception {
    DriverDevice device = (DriverDevice) StandIn.devices().get(0);
    Path paused = StandIn.FOLDER.resolve("paused");
    Files.createFile(StandIn.FOLDER.resolve("pause"));
    CompletableFuture<Driver> opening = CompletableFuture.supplyAsync(device.driver());
    try {
      while (!Files.exists(paused) && !opening.isDone()) {
        Thread.sleep(1);
      }
      WeakReference<Object> garbage = new WeakReference<>(new Object());
      System.gc();
      assertThat(garbage.get()).isNull();
      assertThat(opening).isNotDone();
    } finally {
      Files.deleteIfExists(paused);
      opening.get().close();
    }
  }

  private static int batchBytesWith(int multiprocessors) {
    try (Session session =
        StandIn.devices("multiprocessors " + multiprocessors + " 0").get(0).open()) {
      return session.launchBytes();
    }
  }

  private static Scenario scenario(int patterns, String text, Settings settings) {
    Random random = new Random(1);
    return new Scenario(
        Stream.generate(() -> "key" + Long.toString(random.nextLong() | Long.MIN_VALUE, 16))
            .limit(patterns)
            .toList(),
        List.of(text),
        MatchRules.EXACT,
        MatchKind.OVERLAPPING,
        settings,
        Workload.unsampled(PLANNED_BYTES),
        false);
  }
}
