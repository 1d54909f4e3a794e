package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CloseTest {
  private static final Path MAPS = Path.of("/proc/self/maps");
  private static final Text SHORT = Text.of("with pattern number 77. in it");

  private Path file;

  /** With the filter, every match is verified by reading the mapped patterns. */
  @BeforeEach
  void store(@TempDir Path folder) {
    file = folder.resolve("closed.trawl");
    DictionaryBuilder builder = Dictionary.builder().engine(Engine.FFBF);
    for (int i = 0; i < 1000; i++) {
      builder.add("pattern number " + i + ".", "label");
    }
    builder.build().save(file);
  }

  @Test
  void closingUnmapsTheFile() throws IOException {
    Dictionary dictionary = open();
    assertThat(isMapped()).isTrue();
    dictionary.close();
    dictionary.close();
    assertThat(isMapped()).isFalse();
  }

  @Test
  void aRefusedFileIsUnmapped() throws IOException {
    assertThatThrownBy(() -> Dictionary.builder().ignoreCase(true).open(file))
        .isInstanceOf(TrawlException.class);
    assertThat(isMapped()).isFalse();
  }

  @Test
  void laterCallsSaySo() {
    for (Dictionary dictionary : List.of(open(), Dictionary.of("a"))) {
      dictionary.close();
      OutputStream out = OutputStream.nullOutputStream();
      for (ThrowingCallable call :
          List.<ThrowingCallable>of(
              () -> dictionary.containsMatch(SHORT),
              () -> dictionary.count(SHORT),
              () -> dictionary.count(Text.of(file)),
              () -> dictionary.streamMatches(Text.of(file)).toList(),
              () -> dictionary.filterLines(SHORT, out),
              () -> dictionary.replace("a", (found, id) -> ""),
              () -> dictionary.pattern(1),
              () -> dictionary.label(1),
              () -> dictionary.write(out))) {
        assertThatThrownBy(call)
            .isInstanceOf(IllegalStateException.class)
            .hasMessage("the dictionary is closed");
      }
    }
  }

  @Test
  void aLargeSearchRunsToItsEndAndThenUnmaps() throws IOException {
    Dictionary dictionary = Dictionary.builder().memoryBudget(1 << 20).open(file);
    AtomicInteger matches = new AtomicInteger();

    dictionary.forEachMatch(
        Text.of("pattern number 77. ".repeat(100_000)),
        (start, end, id) -> {
          dictionary.close();
          return matches.incrementAndGet() > 0;
        });

    assertThat(matches).hasValue(100_000);
    assertThat(isMapped()).isFalse();
  }

  @Test
  void racingShortCallsAreRightOrRefused() throws Exception {
    for (int round = 0; round < 100; round++) {
      Dictionary dictionary = open();
      CountDownLatch searching = new CountDownLatch(1);
      FutureTask<Void> searches =
          new FutureTask<>(
              () -> {
                while (true) {
                  searching.countDown();
                  assertThat(dictionary.count(SHORT)).isOne();
                  assertThat(dictionary.pattern(78)).isEqualTo("pattern number 77.");
                }
              });
      new Thread(searches).start();
      searching.await();
      dictionary.close();

      assertThatThrownBy(searches::get).cause().hasMessage("the dictionary is closed");
    }
  }

  private Dictionary open() {
    return Dictionary.builder().engine(Engine.FFBF).open(file);
  }

  private boolean isMapped() throws IOException {
    assumeTrue(Files.exists(MAPS));
    return Files.readString(MAPS).contains(file.toRealPath().toString());
  }
}
