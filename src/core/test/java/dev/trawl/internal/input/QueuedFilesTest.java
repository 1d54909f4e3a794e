package dev.trawl.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.pipeline.Pipeline;
import dev.trawl.internal.search.Matches;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.SliceResult;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.Found;
import dev.trawl.testing.GapScenarios;
import dev.trawl.testing.Harness;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Scenario;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * Files are searched before their turn. The first file of each test waits, so that they must be.
 */
class QueuedFilesTest {
  private static final List<Engine> ENGINES =
      List.of(Engine.AUTO, Engine.FFBF, Engine.LOOKUP, Engine.DFA);
  private static final int MEMORY = 2 * Sizes.MIB;
  private static final String NEEDLE = "a needle in the hay";
  private static final String DENSE = (NEEDLE + "\n").repeat(2 * MEMORY / NEEDLE.length());
  private static final String SPARSE = ("hay\n".repeat(20_000) + NEEDLE + "\n").repeat(50);

  @Test
  void earlyBatchesGiveTheNaiveMatchersResults() {
    for (long seed = 0; seed < Integer.getInteger("trawl.tries", 60); seed++) {
      long mixed = new SplittableRandom(seed).nextLong();
      Scenario drawn =
          seed % 8 == 0 ? GapScenarios.random(mixed, ENGINES) : Scenario.random(mixed, ENGINES);
      Settings settings = drawn.settings().withThreads(2 + (int) seed % 2).withMemory(Sizes.GIB);
      List<String> texts = new ArrayList<>(drawn.texts());
      texts.addAll(drawn.texts());
      Scenario scenario =
          new Scenario(
              drawn.patterns(),
              texts,
              drawn.rules(),
              drawn.kind(),
              settings,
              drawn.workload(),
              true);
      NaiveMatcher naive = new NaiveMatcher(scenario);
      List<Found> expected = naive.matches();
      assertThat(ask(scenario, Harness::matches)).as("seed " + seed).isEqualTo(expected);
      assertThat(ask(scenario, Harness::total)).as("seed " + seed).isEqualTo(expected.size());
      assertThat(ask(scenario, Harness::lines)).as("seed " + seed).isEqualTo(naive.lines());
    }
  }

  @Test
  void aLongerPatternDoesNotSeemToEndWhereTheKeptTextEnds() {
    List<String> patterns = new ArrayList<>(List.of("word"));
    for (int length = 1; length < 20; length++) {
      patterns.add("word " + "x".repeat(length));
    }
    String text = "hay\n".repeat(500) + "word " + "x".repeat(30) + "\n";
    MatchRules words = new MatchRules(false, MatchRules.Boundary.WORD, false);
    assertThat(ask(scenario(patterns, words, Engine.DFA, "", text), Harness::matches))
        .containsExactly(new Found(1, 2000, 2004, 1));
  }

  @Test
  void aSparseFileLargerThanMemoryIsReadToItsEndBeforeItsTurn() {
    for (Engine engine : List.of(Engine.FFBF, Engine.LOOKUP, Engine.DFA)) {
      assertThat(readEarly(SPARSE, engine, new Recorder())).isEqualTo(SPARSE.length());
    }
  }

  @Test
  void soIsADenseOneIfItIsOnlyCounted() {
    Recorder counter =
        new Recorder() {
          @Override
          public boolean needsTextInOrder() {
            return false;
          }
        };
    assertThat(readEarly(DENSE, Engine.DFA, counter)).isEqualTo(DENSE.length());
  }

  @Test
  void otherwiseADenseFileWaitsOnceItsShareOfMemoryIsFull() {
    assertThat(readEarly(DENSE, Engine.DFA, new Recorder())).isBetween(1L, MEMORY / 4L);
  }

  @Test
  void aPipeAndAFileWithLargeDecodersWaitForTheirTurn() {
    for (Content.EncodedFile kind : new Content.EncodedFile[] {null, file(MEMORY)}) {
      Probe second = new Probe(NEEDLE);
      AtomicLong readEarly = new AtomicLong();
      Input first = encoded("0", late(NEEDLE, () -> readEarly.set(second.position())));
      Input waiting = Input.of("1", new Content.Streamed(second, kind == null, kind));
      Recorder sink = new Recorder();
      search(needleIn(Engine.DFA), List.of(first, waiting), sink);
      assertThat(readEarly).hasValue(0);
      assertThat(sink.events).containsExactly("0: 1", "1: 1");
    }
  }

  @Test
  void failuresKeepTheirPlace() {
    InputStream failing =
        new BulkStream() {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            throw new IOException("damaged");
          }
        };
    List<Input> inputs =
        List.of(
            encoded("0", late(NEEDLE)),
            encoded("1", new SequenceInputStream(new Probe(SPARSE), failing)),
            Input.opening(
                "2",
                () -> {
                  throw new IOException("missing");
                }),
            encoded("3", new Probe(NEEDLE)));
    Recorder sink = new Recorder();
    search(needleIn(Engine.AUTO), inputs, sink);
    assertThat(sink.events)
        .containsExactly("0: 1", "1: 50", "1: damaged", "2: 0", "2: missing", "3: 1");
  }

  @Test
  void aMessageIsGivenInOrderAndOnlyIfTheSearchReachesIt() {
    List<String> messages = new ArrayList<>();
    List<Input> inputs =
        List.of(
            telling("0", late("hay"), messages),
            telling("1", new Probe(SPARSE), messages),
            telling("2", new Probe("hay"), messages));
    Recorder untilAMatch =
        new Recorder() {
          @Override
          protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult count) {
            SliceResult own = new SliceResult();
            scan(batch, slice, matches, own);
            return own.total == 0;
          }

          @Override
          protected boolean continues() {
            return true;
          }
        };
    search(needleIn(Engine.DFA), inputs, untilAMatch);
    assertThat(messages).containsExactly("open 0", "end 0", "open 1", "open 2", "end 2");
  }

  @Test
  void aSearchThatStopsClosesTheFilesThatItWasReading() {
    Probe second = new Probe(DENSE);
    List<Input> inputs = List.of(encoded("0", late(NEEDLE)), encoded("1", second));
    search(
        needleIn(Engine.DFA),
        inputs,
        new LocateSink(MatchKind.OVERLAPPING, (start, end, cursor) -> false, failure -> {}));
    assertThat(second.isClosed()).isTrue();
    assertThat(second.position()).isLessThan(DENSE.length());
  }

  /** How much of a second file is read while the first is not. All its needles must be found. */
  private static long readEarly(String text, Engine engine, Recorder sink) {
    Probe second = new Probe(text);
    AtomicLong read = new AtomicLong();
    InputStream first = late("", () -> read.set(second.position()));
    search(needleIn(engine), List.of(encoded("0", first), encoded("1", second)), sink);
    assertThat(sink.events)
        .containsExactly("0: 0", "1: " + text.lines().filter(NEEDLE::equals).count());
    return read.get();
  }

  private static Scenario needleIn(Engine engine) {
    return scenario(List.of(NEEDLE), MatchRules.EXACT, engine);
  }

  private static Scenario scenario(
      List<String> patterns, MatchRules rules, Engine engine, String... texts) {
    Settings settings =
        Settings.defaults()
            .withEngine(engine)
            .withThreads(2)
            .withMemory(MEMORY)
            .withBatchBytes(64 * Sizes.KIB);
    return new Scenario(
        patterns, List.of(texts), rules, MatchKind.OVERLAPPING, settings, Workload.UNKNOWN, true);
  }

  private static <T> T ask(Scenario scenario, Function<Harness, T> question) {
    try (Harness harness = new Harness(scenario, new CpuSession(scenario.settings()))) {
      return question.apply(harness.reading(inputsOf(scenario)));
    }
  }

  private static void search(Scenario scenario, List<Input> each, BatchSink sink) {
    try (Harness harness = new Harness(scenario, new CpuSession(scenario.settings()));
        Inputs inputs = new Inputs(each.iterator())) {
      Pipeline.run(harness.search(), new TextSource(inputs), sink, null);
    }
  }

  /** The texts, of which the first is late. Every third is a plain file. */
  private static List<Input> inputsOf(Scenario scenario) {
    List<Input> inputs = new ArrayList<>();
    for (String text : scenario.texts()) {
      inputs.add(
          inputs.size() % 3 == 2
              ? Input.of("plain", Content.of(ByteBuffer.wrap(Scenario.bytes(text))))
              : encoded("encoded", inputs.isEmpty() ? late(text) : new Probe(text)));
    }
    return inputs;
  }

  private static Content.EncodedFile file(long decoderBytes) {
    return new Content.EncodedFile(Sizes.MIB, decoderBytes);
  }

  private static Input encoded(String name, InputStream stream) {
    return Input.of(name, new Content.Streamed(stream, false, file(0)));
  }

  /** An input that has a message when it is opened, and another when its end is read. */
  private static Input telling(String name, InputStream text, List<String> messages) {
    return new Input() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Content open() {
        throw new AssertionError("a search gives its executor");
      }

      @Override
      public Content open(Executor inOrder) throws IOException {
        inOrder.execute(() -> messages.add("open " + name));
        InputStream end =
            new BulkStream() {
              @Override
              public int read(byte[] into, int offset, int length) {
                inOrder.execute(() -> messages.add("end " + name));
                return -1;
              }
            };
        return encoded(name, new SequenceInputStream(text, end)).open();
      }
    };
  }

  private static InputStream late(String text) {
    return late(text, () -> {});
  }

  /** A text whose first read waits until the other threads can do no more, and runs an action. */
  private static InputStream late(String text, Runnable action) {
    Thread caller = Thread.currentThread();
    InputStream gate =
        new BulkStream() {
          @Override
          public int read(byte[] into, int offset, int length) {
            while (anotherThreadWorks(caller)) {
              LockSupport.parkNanos(100_000);
            }
            action.run();
            return -1;
          }
        };
    return new SequenceInputStream(gate, new Probe(text));
  }

  private static boolean anotherThreadWorks(Thread caller) {
    Thread[] threads = new Thread[2 * Thread.activeCount()];
    List<Thread.State> states =
        Arrays.stream(threads, 0, Thread.enumerate(threads))
            .filter(thread -> thread.equals(caller) || thread.getName().equals("trawl-worker"))
            .filter(thread -> !thread.equals(Thread.currentThread()))
            .map(Thread::getState)
            .toList();
    // A blocked thread is about to run, unless one that waits holds its lock.
    return states.contains(Thread.State.RUNNABLE)
        || (states.contains(Thread.State.BLOCKED) && !states.contains(Thread.State.WAITING));
  }

  /** A text that tells how far it has been read. */
  private static final class Probe extends ByteArrayInputStream {
    private volatile boolean closed;

    Probe(String text) {
      super(Scenario.bytes(text));
    }

    @Override
    public void close() {
      closed = true;
    }

    synchronized long position() {
      return pos;
    }

    boolean isClosed() {
      return closed;
    }
  }

  /** Notes each input's count of matches, and its failure. */
  private static class Recorder extends LocateSink {
    final List<String> events;
    private long total;

    Recorder() {
      this(new ArrayList<>());
    }

    private Recorder(List<String> events) {
      super(
          MatchKind.OVERLAPPING,
          (start, end, cursor) -> true,
          failure -> events.add(failure.getMessage()));
      this.events = events;
    }

    @Override
    protected void scan(Batch batch, Slice slice, Matches matches, SliceResult into) {
      for (Span span : slice.spans()) {
        span.enter(matches);
        into.total += matches.count(null, true);
      }
    }

    @Override
    protected boolean take(Batch batch, Slice slice, Matches matches, SliceResult count) {
      if (needsTextInOrder()) {
        scan(batch, slice, matches, count);
      }
      total += count.total;
      if (slice.isLast()) {
        events.add(slice.progress().input().name() + ": " + total);
        total = 0;
      }
      return true;
    }
  }
}
