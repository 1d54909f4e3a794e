package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.trawl.internal.base.BulkStream;
import dev.trawl.testing.RepeatingStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The work here never ends by itself, so a test that returns shows that the interrupt stopped it.
 */
class InterruptionTest {
  private static final OutputStream NOWHERE = OutputStream.nullOutputStream();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void everySearchOfAnEndlessStreamStops(int threads) throws Exception {
    Dictionary dictionary = Dictionary.builder().add("needle").threads(threads).build();
    for (Consumer<Text> search :
        List.<Consumer<Text>>of(
            dictionary::containsMatch,
            dictionary::count,
            dictionary::firstMatch,
            text -> dictionary.streamMatches(text).forEach(match -> {}),
            text -> dictionary.filterLines(text, NOWHERE),
            text -> dictionary.replace(text, NOWHERE, (found, id) -> ""))) {
      RepeatingStream hay = RepeatingStream.endless("hay\n".repeat(1000));
      assertStops(hay.started, () -> search.accept(Text.of(hay)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aSearchOfAStalledStreamStops(int threads) throws Exception {
    Dictionary dictionary = Dictionary.builder().add("needle").threads(threads).build();
    for (int delay = 0; delay < 100; delay += 20) {
      CountDownLatch reading = new CountDownLatch(1);
      Semaphore end = new Semaphore(0);
      int millis = delay;
      InputStream stalled =
          new BulkStream() {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
              pause(millis);
              reading.countDown();
              end.acquireUninterruptibly();
              return -1;
            }
          };
      assertStops(reading, () -> dictionary.count(Text.of(stalled)));
      end.release();
    }
  }

  @Test
  void aBlockedHandlerIsInterruptedOnAnyThread() throws Exception {
    Dictionary dictionary = Dictionary.builder().add("needle").threads(4).build();
    for (int round = 0; round < 10; round++) {
      CountDownLatch blocked = new CountDownLatch(1);
      Text text = Text.of(" ".repeat(round * 300_000 + 100_000) + "needle");
      assertStops(
          blocked,
          () ->
              dictionary.forEachMatch(
                  text,
                  (start, end, id) -> {
                    blocked.countDown();
                    pause(Integer.MAX_VALUE);
                    return true;
                  }));
    }
  }

  @Test
  void aBuildStops() throws Exception {
    RepeatingStream lines = RepeatingStream.endless("a\n");
    assertStops(lines.started, () -> Dictionary.builder().addLines(lines));
    assertStopsAtOnce(Dictionary.builder().add("a")::build);
  }

  @Test
  void aMappedDictionaryAndItsFileSurvive() throws Exception {
    Path stored = folder.resolve("a.trawl");
    Path text = Files.writeString(folder.resolve("text"), "a long needle in hay ".repeat(50_000));
    Dictionary.builder().add("a long needle").engine(Engine.FFBF).build().save(stored);
    Dictionary dictionary = Dictionary.open(stored);

    assertStopsAtOnce(() -> dictionary.count(Text.of(text)));
    assertStopsAtOnce(() -> dictionary.save(stored));
    assertStopsAtOnce(() -> Dictionary.open(stored));

    assertThat(dictionary.count(Text.of(text))).isEqualTo(50_000);
    assertThat(Dictionary.open(stored).pattern(1)).isEqualTo("a long needle");
  }

  private static void assertStopsAtOnce(Runnable work) throws Exception {
    FutureTask<Void> task =
        checked(
            () -> {
              Thread.currentThread().interrupt();
              work.run();
            });
    new Thread(task).start();
    task.get();
  }

  private static void assertStops(CountDownLatch running, Runnable work) throws Exception {
    FutureTask<Void> task = checked(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    running.await();
    thread.interrupt();
    task.get(5, TimeUnit.MINUTES);
  }

  private static FutureTask<Void> checked(Runnable work) {
    return new FutureTask<>(
        () -> {
          Throwable thrown = catchThrowable(work::run);
          assertThat(Thread.interrupted()).as("still interrupted").isTrue();
          assertThat(thrown)
              .isInstanceOf(TrawlException.class)
              .hasCauseInstanceOf(InterruptedException.class);
          return null;
        });
  }

  private static void pause(int millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
